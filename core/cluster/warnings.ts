import { percentDecoded } from "../text/url.ts";

/** The texts in a response's `Warning` headers, which arrive as one value, joined by commas. */
export function parseWarnings(header: string): string[] {
  // The engines send Latin-1 letters as they are. workerd replaces each with U+FFFD, which arrives as three bytes.
  const mended = header.replaceAll("\xef\xbf\xbd", "\ufffd");
  const quoted = [...mended.matchAll(/\d{3} \S+ "((?:[^"\\]|\\.)*)"/g)];
  if (quoted.length === 0) return header ? [header] : [];
  return quoted.map(([, text = ""]) => decodePercents(text.replace(/\\(.)/g, "$1")));
}

/**
 * The engines percent-encode `%`, control characters and all beyond Latin-1, as UTF-8. What they would not have
 * written, such as `%20` in a proxy's warning about a URL, stays as it is.
 */
function decodePercents(text: string): string {
  return text.replace(/(?:%(?:25|7F|[0189A-F][\dA-F]))+/g, percentDecoded);
}
