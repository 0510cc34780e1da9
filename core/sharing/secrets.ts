/** Something that reads like a credential. It says where and what, and never holds the value. */
export interface Suspect {
  line: number;
  kind: string;
}

const SECRET_NAME =
  "(?:pass(?:word|wd|phrase)|\\bpwd|secret|(?:api|access|secret|private|license|routing)[_-]?key" +
  "|(?:access|auth|api|bearer|refresh|service|session)[_-]?token|password_hash)";
/** A reference to a variable or a placeholder such as `<password>` gives nothing away. */
const NO_PLACEHOLDER = String.raw`(?!\$\{|\{\{|<[\w -]{1,40}>|\*{3})`;
const QUOTE = String.raw`\\?["']`;

// Every repetition is bounded or anchored, so that a megabyte of anything is scanned in linear time.
const PATTERNS: readonly (readonly [kind: string, pattern: RegExp])[] = [
  [
    "an Authorization header",
    new RegExp(
      `authorization(?:${QUOTE})?[ \\t]{0,9}:[ \\t]{0,9}(?:${QUOTE})?[a-z]{1,20} {1,9}${NO_PLACEHOLDER}\\S`,
      "gi",
    ),
  ],
  ["a password in a URL", new RegExp(`://[^\\s/:@"]{1,200}:${NO_PLACEHOLDER}[^\\s/@"]{1,200}@`, "g")],
  ["a password in a curl command", /\s(?:-u|--user)[ =]?["']?[\w.@-]{1,100}:(?!\$)\S/g],
  ["a private key", /-----BEGIN [A-Z ]{0,20}PRIVATE KEY/g],
  // Elasticsearch's encoded keys, then the prefixes of AWS, GitHub, Hugging Face, OpenAI and Slack.
  ["an API key", /(?<![\w+/])[A-Za-z0-9+/]{26}[0-9A-Za-z]6[A-Za-z0-9+/]{30}==/g],
  ["an API key", /\b(?:A[KS]IA[0-9A-Z]{16}\b|(?:gh[pousr]_|github_pat_|hf_|sk-|xox[abp]-)[\w-]{20})/g],
  ["an access token", /(?<![\w-])eyJ[\w-]{8,2000}\.eyJ/g],
  [
    "a password or key",
    new RegExp(
      `${SECRET_NAME}(?:${QUOTE})?\\s{0,99}[:=]\\s{0,99}(?:"""|${QUOTE})?${NO_PLACEHOLDER}(?!true\\b|false\\b|null\\b)[^\\s"'\\\\{[&,}]`,
      "gi",
    ),
  ],
];

const CREDENTIAL_HEADER =
  /authorization|cookie|api[-_]?key|token|secret|passw|credential|jwt|(?:^|-)auth(?:entication)?(?:-|$)|-key$/i;

const CREDENTIAL_PARAMETER = /^(?:api[-_]?key|access[-_]token|password)=/i;

/** The lines that seem to hold a password, key or token, in order. A guess: it can miss, and it can be wrong. */
export function findSecrets(text: string): Suspect[] {
  const matches = PATTERNS.flatMap(([kind, pattern]) =>
    Array.from(text.matchAll(pattern), ({ index }) => ({ kind, index })),
  ).sort((left, right) => left.index - right.index);

  const suspects: Suspect[] = [];
  let line = 1;
  let lineEnd = text.indexOf("\n");
  for (const { kind, index } of matches) {
    for (; lineEnd >= 0 && lineEnd <= index; lineEnd = text.indexOf("\n", lineEnd + 1)) line += 1;
    if (suspects.at(-1)?.line !== line) suspects.push({ line, kind });
  }
  return suspects;
}

/** Whether a variable seems secret by its name, its value, or how `text` uses it. */
export function isSuspectVariable(name: string, value: string, text: string): boolean {
  if (value.trim() === "") return false;
  if (/(^|[_.-])(pass|token)$/i.test(name) || findSecrets(`${name}=${value}`).length > 0) return true;
  const filledIn = text.replaceAll(`\${${name}}`, "value");
  return findSecrets(filledIn).length > findSecrets(text).length;
}

export function isCredentialHeader(name: string): boolean {
  return CREDENTIAL_HEADER.test(name);
}

/** A path without the query parameters in which gateways take a key. */
export function removeCredentialParameters(path: string): string {
  const queryFrom = path.indexOf("?") + 1;
  if (queryFrom === 0) return path;
  const parameters = path.slice(queryFrom).split("&");
  const kept = parameters.filter((parameter) => !CREDENTIAL_PARAMETER.test(parameter));
  return kept.length === 0 ? path.slice(0, queryFrom - 1) : path.slice(0, queryFrom) + kept.join("&");
}
