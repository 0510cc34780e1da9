import { globSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { jsonLanguage } from "@codemirror/lang-json";
import type { SyntaxNode } from "@lezer/common";
import { errorIn, type Finding, type Remark } from "./finding.ts";
import type { KeyPath } from "./walk.ts";

/** A file of `overrides/` or `manual/`, which knows where each of its keys stands. */
export class DefinitionFile {
  readonly #name: string;
  readonly #text: string;
  readonly #offsets = new Map<string, number>();
  /** Syntax errors and repeated keys. */
  readonly remarks: Remark[] = [];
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

  locate(finding: Finding): Remark {
    return { ...finding, place: this.#placeAt(this.#offsets.get(JSON.stringify(finding.path)) ?? 0) };
  }

  #placeAt(offset: number): string {
    const lines = this.#text.slice(0, offset).split("\n");
    return `${this.#name}:${lines.length}:${(lines.at(-1)?.length ?? 0) + 1}`;
  }

  /** `JSON.parse` gives the position of only some errors. For the others, the editor's parser finds it. */
  #noteSyntaxError(error: string, top: SyntaxNode): void {
    const [, cause, position] = /^SyntaxError: (.*?)(?: in JSON)? at position (\d+) \(line/.exec(error) ?? [];
    const cursor = top.cursor();
    while (!cursor.type.isError && cursor.next());
    const offset = position === undefined ? cursor.from : Number(position);
    const found = /\S{1,20}/.exec(this.#text.slice(offset))?.[0];
    const message = `Not JSON. ${cause ?? (found ? `Unexpected ${JSON.stringify(found)}` : "The text ends too soon")}.`;
    this.remarks.push({ ...errorIn([], message), place: this.#placeAt(offset) });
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
      if (isRepeated) this.remarks.push(this.locate(errorIn(inner, "This key stands twice in its object.")));
      else this.#index((isProperty && child.lastChild) || child, inner);
    }
  }
}

/** The files under a folder's `overrides/` and then its `manual/`, each in the order of their paths. */
export function readFiles(folder: string): DefinitionFile[] {
  return ["overrides", "manual"]
    .flatMap((part) => globSync(`${part}/**/*.json`, { cwd: folder }).sort())
    .map(
      (path) => new DefinitionFile(join(basename(folder), path), readFileSync(join(folder, path), "utf8")),
    );
}
