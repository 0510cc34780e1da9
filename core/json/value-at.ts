import { membersOf } from "./members.ts";
import { skipSpace } from "./tokens.ts";

function find(text: string, from: number, path: string): string | undefined {
  for (const member of membersOf(text, from)) {
    if (member.key === path) return text.slice(member.from, member.to);
    if (!path.startsWith(`${member.key}.`)) continue;
    const found = find(text, member.from, path.slice(member.key.length + 1));
    if (found !== undefined) return found;
  }
  return undefined;
}

/** The exact text of the value at a dotted path such as `hits.hits.0._id`. Keys may hold dots themselves. */
export function valueAt(text: string, path: string): string | undefined {
  return find(text, skipSpace(text, 0), path);
}
