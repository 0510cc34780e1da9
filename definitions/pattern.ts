export function isKibanaPattern(pattern: string): boolean {
  return pattern.startsWith("kbn:");
}

/** A pattern without the slashes that may stand at its ends. */
export function plainPattern(pattern: string): string {
  return pattern.replace(/^(kbn:)?\//, "$1").replace(/(?<!\/)\/$/, "");
}
