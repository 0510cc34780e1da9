import { parse } from "./parser.ts";
import { sliceText } from "./source.ts";

/** Also `Proxy-Authorization`, `es-secondary-authorization` and the like. */
const mention = /authorization[ \t]*:/i;
const commentedOut = /(authorization[ \t]*:)(?:(?!\*\/).)*/gi;

/**
 * The text without the values of its Authorization headers, commented out or not. Each such header becomes
 * a comment, so the request sends everything else as before.
 */
export function withoutAuthorization(text: string): string {
  if (!mention.test(text)) return text;
  let result = "";
  let done = 0;
  parse(text, { shallow: true }).iterate({
    enter({ node }): void {
      const isComment = node.name.endsWith("Comment");
      if (!isComment && node.name !== "Header") return;
      const typed = sliceText(text, node);
      const name = typed.slice(0, typed.indexOf(":") + 1);
      if (!mention.test(isComment ? typed : name)) return;
      result += text.slice(done, node.from);
      result += isComment ? typed.replace(commentedOut, "$1 not stored ") : `/* ${name} not stored */`;
      done = node.to;
    },
  });
  return result + text.slice(done);
}
