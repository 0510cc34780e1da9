/** `URL.parse`, which the oldest supported browsers and Node 20 lack. */
export function parseUrl(text: string, base?: string): URL | undefined {
  return URL.canParse(text, base) ? new URL(text, base) : undefined;
}

export function parseHttpUrl(text: string, base?: string): URL | undefined {
  const url = parseUrl(text, base);
  return url && /^https?:$/.test(url.protocol) ? url : undefined;
}

export function withoutQuery(path: string): string {
  return path.replace(/\?.*/s, "");
}

export function parseQuery(path = ""): URLSearchParams {
  return new URLSearchParams(path.slice(withoutQuery(path).length));
}

export function hasDotSegment(path: string): boolean {
  return /(?:^|\/)(?:\.|%2e){1,2}(?:\/|$)/i.test(path);
}

export function percentEncode(text: string): string {
  return encodeURIComponent(text.toWellFormed()).replaceAll("'", "%27");
}

/** Decodes UTF-8 escapes. A text with a broken one stays as it is. */
export function decodeUtf8Escapes(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** Makes one character of each escaped byte, or only of those that are `wanted`. A broken escape stays. */
export function decodeByteEscapes(text: string, wanted = /./s): string {
  return text.replace(/%([\da-f]{2})/gi, (written, code: string) => {
    const character = String.fromCharCode(Number.parseInt(code, 16));
    return wanted.test(character) ? character : written;
  });
}

export function decodeAscii(text: string): string {
  return decodeByteEscapes(text, /\p{ASCII}/u);
}
