import { isBlank, isLineBreak } from "../language/grammar/characters.ts";
import { quote, stringEnd } from "./tokens.ts";

/** JSON text without the white space between its tokens. */
export function compactJson(text: string): string {
  const runs: string[] = [];
  let runStart = 0;
  for (let position = 0; position < text.length; position++) {
    const code = text.charCodeAt(position);
    if (code === quote) position = stringEnd(text, position) - 1;
    else if (isBlank(code) || isLineBreak(code)) {
      if (position > runStart) runs.push(text.slice(runStart, position));
      runStart = position + 1;
    }
  }
  return runStart === 0 ? text : runs.join("") + text.slice(runStart);
}
