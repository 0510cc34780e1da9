import { existsSync, globSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";

const root = join(import.meta.dirname, "../..");
const topics = globSync("docs/*.md", { cwd: root });

function proseOf(page: string) {
  return readFileSync(join(root, page), "utf8").replace(/^ *```.*?^ *```$/gms, "");
}

/** As GitHub makes them, with a number after a heading that repeats. */
function anchorsOf(page: string) {
  const names = [...proseOf(page).matchAll(/^#+ (.+)$/gm)].map(([, heading = ""]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N}_ -]/gu, "")
      .replaceAll(" ", "-"),
  );
  return names.map((name, index) => {
    const earlier = names.slice(0, index).filter((other) => other === name).length;
    return earlier === 0 ? name : `${name}-${earlier}`;
  });
}

function relativeLinksOf(page: string) {
  const prose = proseOf(page).replace(/`[^`\n]*`/g, "");
  return [...prose.matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].map(([, path, anchor]) => ({
    file: path ? join(dirname(page), path) : page,
    anchor,
  }));
}

test.each(["README.md", ...topics])("every relative link and anchor in %s resolves", (page) => {
  const broken = relativeLinksOf(page).filter(
    ({ file, anchor }) =>
      !existsSync(join(root, file)) || (anchor !== undefined && !anchorsOf(file).includes(anchor)),
  );
  expect(broken).toEqual([]);
});

test("the README links to every page", () => {
  const linked = relativeLinksOf("README.md").map(({ file }) => file);
  expect(topics).not.toEqual([]);
  expect(topics.filter((page) => !linked.includes(page))).toEqual([]);
});

test("the architecture page names every folder of the source", () => {
  const page = proseOf("docs/architecture.md");
  const entries = globSync("{cli,core,web,worker}/*", { cwd: root, withFileTypes: true });
  const folders = entries.filter((entry) => entry.isDirectory() && entry.name !== "node_modules");
  expect(folders).not.toEqual([]);
  expect(folders.map(({ name }) => name).filter((name) => !page.includes(`\`${name}/\``))).toEqual([]);
});
