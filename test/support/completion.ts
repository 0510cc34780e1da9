import { loadApi } from "../../cli/definitions.ts";
import { complete } from "../../core/assist/completion/complete.ts";
import { plainText } from "../../core/assist/completion/option.ts";
import { parse } from "../../core/language/parser.ts";

const fields = { books: ["title", "author.name", "author.name.raw"], films: ["director", 'say "cut"'] };

export const live = {
  findNames(kind, indices, typed) {
    const names = kind.startsWith("field")
      ? indices.flatMap((index) => fields[index] ?? [])
      : Object.keys(fields);
    return names.filter((name) => name.includes(typed)).map((name) => ({ name }));
  },
};

export const api = await loadApi();

/** The options at the `|` of a text. */
export function optionsAt(marked, known = api) {
  const text = marked.replace("|", "");
  return complete(text, parse(text), marked.indexOf("|"), known, live)?.options ?? [];
}

/** The text after an option is accepted. */
export function accepted(marked, option, write = plainText) {
  const { from, to, snippet, edits } = option.insertion();
  return [...edits, { from, to, insert: write(snippet) }]
    .sort((one, other) => one.from - other.from || one.to - other.to)
    .reduceRight(
      (text, edit) => text.slice(0, edit.from) + edit.insert + text.slice(edit.to),
      marked.replace("|", ""),
    );
}
