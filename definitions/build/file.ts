import { globSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { jsonLanguage } from "@codemirror/lang-json";
import type { SyntaxNode } from "@lezer/common";
import { suggestName } from "../../core/assist/lint/spelling.ts";
import { createLineLocator } from "../../core/language/source.ts";
import type { KeyPath } from "./merge.ts";

/** Something wrong with a definition. An error fails the build. */
export interface Diagnostic {
  severity: "error" | "warning";
  path: KeyPath;
  message: string;
  /** `file:line:column`. Undefined if the path is in no file, but in the generated definitions. */
  position?: string;
}

export function errorAt(path: KeyPath, message: string): Diagnostic {
  return { severity: "error", path, message };
}

export function formatDiagnostic(diagnostic: Diagnostic): string {
  const { position = "generated definitions", severity, path, message } = diagnostic;
  return `${position}: ${severity}: ${path.length > 0 ? `${path.join(" > ")}: ` : ""}${message}`;
}

/** A sentence to append to a message, if one of the known names is close to the one written. */
export function didYouMean(written: string, known: readonly string[]): string {
  const meant = suggestName(written, known)?.name;
  return meant === undefined || meant === written ? "" : ` Did you mean "${meant}"?`;
}

/** A file of `overrides/` or `manual/`, which knows where each of its keys stands. */
export class DefinitionFile {
  readonly #name: string;
  readonly #text: string;
  readonly #offsets = new Map<string, number>();
  /** Syntax errors and repeated keys. */
  readonly diagnostics: Diagnostic[] = [];
  /** Absent if the text is not JSON. */
  readonly content: unknown;

  constructor(name: string, text: string) {
    this.#name = name;
    this.#text = text.replace(/^\uFEFF/, "");
    const tree = jsonLanguage.parser.parse(this.#text);
    try {
      this.content = JSON.parse(this.#text);
    } catch (error) {
      this.#noteSyntaxError(`${error}`, tree.topNode);
      return;
    }
    this.#index(tree.topNode.firstChild ?? tree.topNode, []);
  }

  has(path: KeyPath): boolean {
    return this.#offsets.has(JSON.stringify(path));
  }

  locate(diagnostic: Diagnostic): Diagnostic {
    const offset = this.#offsets.get(JSON.stringify(diagnostic.path)) ?? 0;
    return { ...diagnostic, position: this.#formatPosition(offset) };
  }

  #formatPosition(offset: number): string {
    const { line, column } = createLineLocator(this.#text)(offset);
    return `${this.#name}:${line}:${column}`;
  }

  /** `JSON.parse` gives the position of only some errors. For the others, the editor's parser finds it. */
  #noteSyntaxError(error: string, top: SyntaxNode): void {
    const [, cause, position] = /^SyntaxError: (.*?)(?: in JSON)? at position (\d+) \(line/.exec(error) ?? [];
    const cursor = top.cursor();
    while (!cursor.type.isError && cursor.next());
    const offset = position === undefined ? cursor.from : Number(position);
    const found = /\S{1,20}/.exec(this.#text.slice(offset))?.[0];
    const message = `Not JSON. ${cause ?? (found ? `Unexpected ${JSON.stringify(found)}` : "The text ends too soon")}.`;
    this.diagnostics.push({ ...errorAt([], message), position: this.#formatPosition(offset) });
  }

  #index(value: SyntaxNode, path: KeyPath): void {
    let position = 0;
    for (let child = value.firstChild; child; child = child.nextSibling) {
      const isProperty = child.name === "Property";
      if (!isProperty && !/^\w/.test(child.name)) continue;
      const key = child.firstChild ?? child;
      const inner = [...path, isProperty ? JSON.parse(this.#text.slice(key.from, key.to)) : position++];
      const isRepeated = this.has(inner);
      this.#offsets.set(JSON.stringify(inner), child.from);
      if (isRepeated)
        this.diagnostics.push(this.locate(errorAt(inner, "This key appears twice in its object.")));
      else this.#index((isProperty && child.lastChild) || child, inner);
    }
  }
}

/**
 * Reads every `overrides/` file and then every `manual/` file of some folders, in the order of the paths below those
 * folders. So a user's file sorts among an engine's own by its name. `folders` are relative to `root`.
 */
export function readFiles(root: string, folders: string[]): DefinitionFile[] {
  return ["overrides", "manual"].flatMap((part) => {
    const files = folders.flatMap((folder) =>
      globSync(`${part}/**/*.json`, { cwd: join(root, folder) }).map((path) => ({ folder, path })),
    );
    return files
      .sort((one, other) => Number(one.path > other.path) - Number(one.path < other.path))
      .map(({ folder, path }) => join(folder, path))
      .map((name) => new DefinitionFile(name, readFileSync(join(root, name), "utf8")));
  });
}
