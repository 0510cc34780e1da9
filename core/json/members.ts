import { skipSpace, stringEnd, unquote, valueEnd } from "./tokens.ts";

export interface Member {
  /** The key of an object's member, or the index of an array's. */
  key: string;
  /** The range of its value. */
  from: number;
  to: number;
}

/** The members of the object or array at `from`, in written order. Any other value has none. */
export function* readMembers(text: string, from: number): Generator<Member> {
  const isObject = text[from] === "{";
  if (!isObject && text[from] !== "[") return;
  let position = skipSpace(text, from + 1);
  for (let index = 0; position < text.length && !"}]".includes(text.charAt(position)); index++) {
    let key = String(index);
    if (isObject) {
      const keyEnd = stringEnd(text, position);
      key = unquote(text.slice(position, keyEnd));
      position = skipSpace(text, skipSpace(text, keyEnd) + 1);
    }
    const to = valueEnd(text, position);
    yield { key, from: position, to };
    position = skipSpace(text, to);
    if (text[position] !== ",") return;
    position = skipSpace(text, position + 1);
  }
}

/** The key and the text of each member of a JSON object or array. A key may repeat. */
export function listMembers(json = ""): [key: string, json: string][] {
  return Array.from(readMembers(json, skipSpace(json, 0)), ({ key, from, to }) => [
    key,
    json.slice(from, to),
  ]);
}

/** The text of each member of a JSON object, by key. Any other value has none. */
export function readFields(json = ""): Map<string, string> {
  return new Map(json[skipSpace(json, 0)] === "{" ? listMembers(json) : []);
}

/** The text of each item of a JSON array. Any other value has none. */
export function readItems(json = ""): string[] {
  return json[skipSpace(json, 0)] === "[" ? listMembers(json).map(([, item]) => item) : [];
}

function find(text: string, from: number, path: string): string | undefined {
  for (const member of readMembers(text, from)) {
    if (member.key === path) return text.slice(member.from, member.to);
    if (!path.startsWith(`${member.key}.`)) continue;
    const found = find(text, member.from, path.slice(member.key.length + 1));
    if (found !== undefined) return found;
  }
  return undefined;
}

/** The exact text of the value at a dotted path such as `hits.hits.0._id`. Keys may hold dots themselves. */
export function findValue(text: string, path: string): string | undefined {
  return find(text, skipSpace(text, 0), path);
}
