import { skipSpace, tokenEnd } from "./tokens.ts";

/** Deeper levels share this indentation, so that the output stays proportional to the input. */
const maxIndent = 100;
const lineStarts = Array.from({ length: maxIndent + 1 }, (_, depth) => `\n${"  ".repeat(depth)}`);

/** Indents any number of JSON documents by two spaces. Only white space between tokens changes. */
export function indentJson(text: string): string {
  let output = "";
  let depth = 0;
  let previous = "";
  const lineStart = (): string => lineStarts[Math.min(depth, maxIndent)] ?? "\n";
  for (let position = skipSpace(text, 0); position < text.length; ) {
    const end = tokenEnd(text, position);
    const token = text.slice(position, end);
    const isAfterOpener = previous === "{" || previous === "[";
    if (token === "}" || token === "]") {
      depth = Math.max(0, depth - 1);
      if (!isAfterOpener) output += lineStart();
    } else if (previous === ":") output += " ";
    else if (previous !== "" && token !== "," && token !== ":") output += lineStart();
    output += token;
    if (token === "{" || token === "[") depth++;
    previous = token;
    position = skipSpace(text, end);
  }
  return output;
}
