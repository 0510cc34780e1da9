function base64(text: string): string {
  return btoa(Array.from(new TextEncoder().encode(text), (byte) => String.fromCharCode(byte)).join(""));
}

/** The Authorization header for a user and password, in UTF-8 as clusters read it. Throws what to correct. */
export function basicAuthorization(user: string, password: string): string {
  const name = user.trim();
  if (name === "") throw new Error("Enter the user's name.");
  if (name.includes(":")) throw new Error("A user's name cannot hold a colon.");
  return `Basic ${base64(`${name}:${password}`)}`;
}

/** The Authorization header for an encoded key, or for `id:key`. Throws what to correct. */
export function apiKeyAuthorization(typed: string): string {
  const key = typed.trim().replace(/^(authorization:\s*)?apikey\s+/i, "");
  if (/^[^\s:]+:[^\s:]+$/.test(key)) return `ApiKey ${base64(key)}`;
  if (/^[\w+/=-]+$/.test(key)) return `ApiKey ${key}`;
  throw new Error('Enter the "encoded" value of the API key, or its id and key as id:key.');
}
