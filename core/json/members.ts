import { skipSpace, stringEnd, valueEnd } from "./tokens.ts";

export interface Member {
  /** The key of an object's member, or the index of an array's. */
  key: string;
  /** The range of its value. */
  from: number;
  to: number;
}

export function decodeKey(token: string): string {
  if (!token.includes("\\")) return token.slice(1, -1);
  try {
    return JSON.parse(token);
  } catch {
    return token.slice(1, -1);
  }
}

/** The members of the object or array at `from`, in written order. Any other value has none. */
export function* membersOf(text: string, from: number): Generator<Member> {
  const isObject = text[from] === "{";
  if (!isObject && text[from] !== "[") return;
  let position = skipSpace(text, from + 1);
  for (let index = 0; position < text.length && !"}]".includes(text.charAt(position)); index++) {
    let key = String(index);
    if (isObject) {
      const keyEnd = stringEnd(text, position);
      key = decodeKey(text.slice(position, keyEnd));
      position = skipSpace(text, skipSpace(text, keyEnd) + 1);
    }
    const to = valueEnd(text, position);
    yield { key, from: position, to };
    position = skipSpace(text, to);
    if (text[position] !== ",") return;
    position = skipSpace(text, position + 1);
  }
}
