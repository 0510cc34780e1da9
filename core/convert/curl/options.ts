import { Unconvertible } from "../unconvertible.ts";

export interface Option {
  /** The long name, without its dashes. A URL has the name `url`. */
  name: string;
  /** As it was written, without its value. */
  flag: string;
  value: string;
}

/** Each name may be followed by a colon and its short form. */
const listOf = (text: string): string[][] =>
  text
    .trim()
    .split(/\s+/)
    .map((entry) => entry.split(/:(.+)/));

const credentials = listOf(`user:u cookie:b oauth2-bearer proxy-user:U cert:E key pass aws-sigv4 netrc-file
  proxy-header tlsuser tlspassword`);

const withValue = [
  ...credentials,
  ...listOf(`request:X header:H url url-query data:d data-ascii data-binary data-raw data-urlencode json
    upload-file:T user-agent:A referer:e form:F form-string config:K output:o output-dir write-out:w dump-header:D
    cookie-jar:c max-time:m connect-timeout retry retry-delay retry-max-time max-redirs proxy:x noproxy socks5
    socks5-hostname cacert capath cert-type key-type ciphers resolve connect-to interface unix-socket limit-rate
    range:r trace trace-ascii stderr keepalive-time expect100-timeout tls-max pinnedpubkey proto`),
];

/** They change only what curl prints, or ask for what the page does anyway. */
const quiet = listOf(`silent:s show-error:S verbose:v include:i show-headers progress-bar:# no-progress-meter
  no-buffer:N compressed fail:f fail-with-body disable:q basic path-as-is ignore-content-length`);

const switches = [
  ...quiet,
  ...listOf(`get:G head:I globoff:g next:: insecure:k location:L location-trusted netrc:n netrc-optional digest ntlm
    negotiate anyauth remote-name:O remote-header-name:J create-dirs ipv4:4 ipv6:6 http1.0:0 http1.1 http2
    http2-prior-knowledge http3 tlsv1:1 tlsv1.0 tlsv1.1 tlsv1.2 tlsv1.3 ssl-no-revoke ssl-revoke-best-effort
    proxy-insecure retry-connrefused retry-all-errors no-keepalive tcp-nodelay raw parallel:Z fail-early trace-time`),
];

const isListed = (list: string[][], name: string): boolean => list.some(([long]) => long === name);

export const isCredentialOption = (name: string): boolean => isListed(credentials, name);
export const isQuietOption = (name: string): boolean => isListed(quiet, name);

function nameOf(flag: string): string {
  const entry = [...withValue, ...switches].find(
    ([long, short]) => flag === `--${long}` || flag === `-${short}`,
  );
  // Without knowing whether it takes a value, the words after it cannot be told from the URL.
  if (!entry?.[0]) throw new Unconvertible(`the option ${flag.slice(0, 40)} is not known here`);
  return entry[0];
}

/** The options of one curl command: a list for each of the parts that `--next` separates. */
export function optionGroups(words: string[]): Option[][] {
  const groups: Option[][] = [[]];
  const remaining = words.values();

  /** Returns whether the option took a value. */
  function add(flag: string, attached: string | undefined): boolean {
    const name = nameOf(flag);
    const takesValue = isListed(withValue, name);
    const value = takesValue ? (attached ?? remaining.next().value) : "";
    if (value === undefined) throw new Unconvertible(`the option ${flag} has no value`);
    if (name === "next") groups.push([]);
    else groups.at(-1)?.push({ name, flag, value });
    return takesValue;
  }

  for (const word of remaining) {
    if (word === "--" || word === "--%") continue;
    if (word.startsWith("--")) {
      const [flag = "", attached] = word.split(/=(.*)/s);
      add(flag, attached);
    } else if (word.startsWith("-")) {
      for (let index = 1; index < word.length; index++) {
        if (add(`-${word[index]}`, word.slice(index + 1) || undefined)) break;
      }
    } else add("--url", word);
  }
  return groups;
}
