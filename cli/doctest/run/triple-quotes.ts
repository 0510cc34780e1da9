/** A `"""` token as JSON. Unlike in the playground, a backslash passes through for JSON to read. */
export function tripleAsJson(token: string): string {
  const escaped = token
    .slice(3, -3)
    .replace(/\\.|["\n\r\t]/g, (found) => (found.length > 1 ? found : JSON.stringify(found).slice(1, -1)));
  return `"${escaped}"`;
}

/** Makes JSON of each `"""` string in a text. What follows one stays on its line. */
export function withoutTriples(text: string): string {
  return text.replace(/"""[\s\S]*?"{3,}|"[^"\\\n]*(?:\\.[^"\\\n]*)*"?/g, (token) =>
    token.startsWith('"""') ? tripleAsJson(token) + token.replace(/[^\n]/g, "") : token,
  );
}
