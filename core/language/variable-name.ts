import { variableSyntax } from "./grammar/json.ts";

const wholeReference = new RegExp(`^${variableSyntax}$`);

/** Whether `${name}` is read as a reference to this name. */
export function isVariableName(name: string): boolean {
  return wholeReference.test(`\${${name}}`);
}
