/** The texts in a reply's `Warning` headers, which arrive as one value, joined by commas. */
export function warningsIn(header: string): string[] {
  const quoted = [...header.matchAll(/\d{3} \S+ "((?:[^"\\]|\\.)*)"/g)];
  if (quoted.length === 0) return header ? [header] : [];
  return quoted.map(([, text = ""]) => text.replace(/\\(.)/g, "$1"));
}
