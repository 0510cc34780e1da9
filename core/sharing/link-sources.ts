/** The URL prefixes that `load_from` may read on every deployment. `LOAD_FROM_ORIGINS` adds to them. */
export const DEFAULT_PREFIXES: readonly string[] = [
  "https://www.elastic.co/guide/",
  "https://www.elastic.co/docs/",
  "https://raw.githubusercontent.com/",
  "https://gist.githubusercontent.com/",
  "https://gist.github.com/",
  "https://api.github.com/",
];
