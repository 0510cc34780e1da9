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
