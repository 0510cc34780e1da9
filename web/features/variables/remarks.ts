import { isVariableName, readsResponse } from "../../../core/language/variables.ts";
import type { Variable, VariableValues } from "../../state/variables.ts";

export interface Remark {
  text: string;
  /** The row is kept, but gives no variable. */
  isError: boolean;
}

export function isBlank({ name, value }: Variable): boolean {
  return name === "" && value === "";
}

/** What there is to say of each row. */
export function remarksOn(
  rows: readonly Variable[],
  overriding: VariableValues = {},
): (Remark | undefined)[] {
  const taken = new Set<string>();
  return rows.map((row) => {
    if (isBlank(row)) return undefined;
    const error = errorIn(row.name, taken);
    taken.add(row.name);
    const text = error ?? hintOn(row.name, overriding);
    return text ? { text, isError: error !== undefined } : undefined;
  });
}

function errorIn(name: string, taken: Set<string>): string | undefined {
  if (name === "") return "Not in use: give this value a name.";
  if (/^\$\{.*\}$/.test(name)) return "Not in use: write the name alone, without ${ and }.";
  if (!isVariableName(name)) return 'Not in use: a name cannot hold white space, {, }, " or $.';
  if (taken.has(name)) return "Not in use: a row above has the same name. Rename or remove one of them.";
  return undefined;
}

function hintOn(name: string, overriding: VariableValues): string | undefined {
  if (Object.hasOwn(overriding, name)) return "In this tab, the tab's own value wins.";
  if (readsResponse(name)) return "This value is used instead of the one in the previous response.";
  return undefined;
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

/** Whether the text starts a JSON object or array that it does not finish, so that more lines are to come. */
export function isOpenJson(text: string): boolean {
  return /^\s*[{[]/.test(text) && !isJson(text);
}

/** Says so if a value has a line break before or after its text, where nobody would see it. */
export function describeOuterBreak(value: string): string | undefined {
  const before = value.slice(0, value.length - value.trimStart().length);
  const after = value.slice(value.trimEnd().length);
  if (/[\r\n]/.test(after) && !isOpenJson(value)) return "This value ends with a line break.";
  return /[\r\n]/.test(before) ? "This value starts with a line break." : undefined;
}
