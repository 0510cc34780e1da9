import { readdir, realpath, stat } from "node:fs/promises";
import { extname, join } from "node:path";
import { describeError } from "../../core/text/wording.ts";
import { UsageError } from "../failure.ts";
import { createReadError, readInput } from "../input.ts";
import { printableName } from "../terminal.ts";
import type { Page } from "./model.ts";
import { createEmptyPage, readPage } from "./pages/read-page.ts";

const EXTENSIONS = [".asciidoc", ".adoc", ".md", ".markdown", ".mdx", ".console"];

export const PAGE_KINDS = new Intl.ListFormat("en-GB", { type: "disjunction" }).format(EXTENSIONS);

function isPage(path: string): boolean {
  return EXTENSIONS.includes(extname(path).toLowerCase());
}

/** The pages at these paths, each once: in the order given, and within a folder sorted by name. */
export async function findPages(paths: string[]): Promise<string[]> {
  const pages: string[] = [];
  /** Real paths, since symbolic links can repeat a page or lead in a circle. */
  const seen = new Set<string>();

  async function visit(path: string): Promise<void> {
    const real = await realpath(path).catch(() => path);
    if (seen.has(real)) return;
    const status = await stat(path).catch(() => undefined);
    if (status?.isDirectory()) {
      seen.add(real);
      for (const name of await listNames(path)) await visit(join(path, name));
    } else if (isPage(path)) {
      seen.add(real);
      pages.push(path);
    }
  }

  for (const path of paths) await visit(path);
  return pages;
}

/** Fails on a path that is missing, or is a file of no known format. */
export async function checkPaths(paths: string[]): Promise<void> {
  for (const path of paths) {
    if (path === "-") throw new UsageError("test does not read standard input. Name a page or a folder.");
    const status = await stat(path).catch((error: unknown) => {
      throw createReadError(path, error);
    });
    if (status.isDirectory() || isPage(path)) continue;
    throw new UsageError(
      `Cannot tell the format of ${printableName(path)}. A page's name ends in ${PAGE_KINDS}.`,
    );
  }
}

/** Hidden files are left out, because editors keep their locks and drafts in them. */
async function listNames(folder: string): Promise<string[]> {
  const entries = await readdir(folder, { withFileTypes: true }).catch((error: unknown) => {
    throw createReadError(folder, error);
  });
  return entries
    .filter((entry) => !entry.name.startsWith(".") && entry.name !== "node_modules")
    .filter(
      (entry) => entry.isDirectory() || entry.isSymbolicLink() || (entry.isFile() && isPage(entry.name)),
    )
    .map((entry) => entry.name)
    .sort();
}

/** A file that cannot be read becomes a page with an error, so that it does not stop the others. */
export async function loadPages(files: string[]): Promise<Page[]> {
  const pages: Page[] = [];
  for (const file of files) {
    try {
      pages.push(readPage(file, (await readInput(file)).text));
    } catch (error) {
      pages.push({ ...createEmptyPage(file), errors: [{ line: 1, message: describeError(error) }] });
    }
  }
  return pages;
}
