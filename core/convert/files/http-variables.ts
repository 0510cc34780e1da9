import { isJson } from "../../json/tokens.ts";
import { readsResponse } from "../../language/variables.ts";
import { isCredentialHeader, isSuspectVariable } from "../../sharing/secrets.ts";
import { percentEncode } from "../../text/url.ts";
import { MAX_EXPANSION } from "../notes.ts";

export const definitionLine: RegExp = /^\s*@([\p{L}\d_.-]+)\s*=(.*)$/u;

const placeholders = /\{\{([^{}"]{1,200})\}\}/g;
const stringsAndPlaceholders = new RegExp(`"[^"\\\\]*(?:\\\\.[^"\\\\]*)*"?|${placeholders.source}`, "g");
/** Mustache has more forms, such as `{{#list}}`, which are no variable of an .http file. */
const placeholderName = /^[$%\p{L}\d_]/u;
const responseValue = /^(.+)\.response\.body\.(?:\$\.?)?((?:[\w-]|\.(?!\.)|\[\d+\])+)$/;
const environmentValue = /^\$(?:processEnv|dotenv|env)[ .]+%?(\S+)/;

/** Counts toward `MAX_EXPANSION`, so that definitions which expand to nothing are bounded too. */
const COST_OF_A_LOOK_UP = 100;
const MAX_DEPTH = 50;

/** What may be a base URL that an environment gives. A variable with `index` in its name is taken for a path. */
const possibleHost =
  /^\{\{(?![^{}]*(?:index|indices|alias))[^{}]+\}\}(?:[.-][^/?]*(?=\/)|:[^/?]*|(?=[^.-]))/i;
const hostNameOrPort =
  /(?:host(?:name)?|ur[li]|server|endpoint|address|cluster|elastic(?:search)?|opensearch|kibana|\{\s*(?:base|es))\s*\}\}$|:(?:\d+|\{\{[^{}]+\}\})$/i;
/** A path that cannot follow an index: it starts with a name, or with an API of the whole cluster. */
const wholePath = /^\/(?:[^_?\s]|_(?:cat|cluster|nodes|tasks|snapshot|security|ingest|reindex)\b)/;

/**
 * Makes a function that finds the variable which stands for a URL's host, given all the URLs of a file. Its name
 * or one of its uses must show that it is a host, because a request that lost its index would reach every index.
 */
export function createHostFinder(urls: string[]): (url: string) => string | undefined {
  const find = (url: string): string => possibleHost.exec(url)?.[0] ?? "";
  const shown = new Set(urls.filter((url) => wholePath.test(url.slice(find(url).length))).map(find));
  return (url) => {
    const host = find(url);
    const isHost = hostNameOrPort.test(host) || shown.has(host) || wholePath.test(url.slice(host.length));
    return host && isHost ? host : undefined;
  };
}

/** Turns the `@name = value` lines and `{{name}}` placeholders of an .http file into Searchpad's variables. */
export class HttpVariables {
  /** The variables that the converted requests use and the file gives no value. */
  readonly missing: Set<string> = new Set();
  /** The variables that stand for a later value of a name that the file defines again. */
  readonly renamed: Set<string> = new Set();
  /** The `# @name` of the request above, whose response `${body.…}` reads. */
  previousRequest: string | undefined;
  readonly #definitions = new Map<string, string>();
  readonly #values = new Map<string, string>();
  /** For each name of the file, the variable that stands for each of its values. */
  readonly #variables = new Map<string, Map<string, string>>();
  readonly #expanded = new Set<string>();
  #cost = 0;

  /** A name may be used above its first definition. */
  constructor(lines: readonly string[]) {
    for (const line of lines.toReversed()) this.define(line);
  }

  /** False if the line is no definition. */
  define(line: string): boolean {
    const [, name, value = ""] = definitionLine.exec(line) ?? [];
    if (name !== undefined) this.#definitions.set(name, value.trim());
    return name !== undefined;
  }

  /** The text with the values of the placeholders that the file defines. */
  expand(text: string, outer: readonly string[] = []): string {
    return text.replace(placeholders, (written, inside: string) => {
      const name = inside.trim().replace(/^%/, "");
      const definition = this.#definitions.get(name);
      if (definition === undefined || outer.includes(name)) return written;
      this.#cost += definition.length + COST_OF_A_LOOK_UP;
      if (this.#cost > MAX_EXPANSION || outer.length > MAX_DEPTH)
        throw new Error(`Its variables grow too large or are nested too deeply, at {{${name}}}.`);
      this.#expanded.add(name);
      const value = this.expand(definition, [...outer, name]);
      return inside.trim().startsWith("%") ? percentEncode(value) : value;
    });
  }

  /** Converts a URL or a header's value. */
  convertText(text: string): string {
    return text.replace(placeholders, (written) => this.#convert(written, () => true));
  }

  /**
   * Converts a line of a JSON body. An .http file inserts a value as plain text and Searchpad as JSON, so a
   * value for which the two differ is written out. In a template, a name without a value is the cluster's.
   */
  convertJson(line: string, isTemplate: boolean): string {
    if (!line.includes("{{")) return line;
    return line.replace(stringsAndPlaceholders, (token) => {
      if (!token.startsWith('"')) return this.#convert(token, isJson);
      const converted = token.replace(placeholders, (written) =>
        isTemplate && !written.includes(".response.") && this.expand(written) === written
          ? written
          : this.#convert(written, (value) => !/["\\]/.test(value)),
      );
      // Between plain quotes, a variable that holds 7 would be sent as a number.
      const value = this.#values.get(/^"\$\{([^{}]+)\}"$/.exec(converted)?.[1] ?? "");
      return value !== undefined && isJson(value) ? `""${converted}""` : converted;
    });
  }

  /** The variables in use, and the unused ones that hold neither a credential nor an address. */
  values(): Record<string, string> {
    const unused = [...this.#definitions].filter(
      ([name, value]) =>
        !this.#expanded.has(name) &&
        !/:\/\/|\{\{/.test(value) &&
        !isCredentialHeader(name) &&
        !isSuspectVariable(name, value, ""),
    );
    return Object.fromEntries([...this.#values, ...unused]);
  }

  #convert(written: string, isSameAsVariable: (value: string) => boolean): string {
    const name = written.slice(2, -2).trim();
    const value = this.expand(written);
    if (this.#definitions.has(name) && !value.includes("{{") && isSameAsVariable(value))
      return `\${${this.#findVariable(name, value)}}`;
    return value.replace(
      placeholders,
      (left, inside: string) => this.#convertUndefined(inside.trim()) ?? left,
    );
  }

  #findVariable(name: string, value: string): string {
    const byValue = this.#variables.get(name) ?? new Map<string, string>();
    this.#variables.set(name, byValue);
    const known = byValue.get(value);
    if (known !== undefined) return known;
    let variable = byValue.size === 0 ? name : `${name}_${byValue.size + 1}`;
    while (variable !== name && (this.#definitions.has(variable) || this.#values.has(variable)))
      variable += "_";
    if (variable !== name) this.renamed.add(variable);
    byValue.set(value, variable);
    this.#values.set(variable, value);
    return variable;
  }

  #convertUndefined(name: string): string | undefined {
    if (!placeholderName.test(name)) return undefined;
    const [, request, path] = responseValue.exec(name) ?? [];
    const dotted = path?.replace(/\[(\d+)\]/g, ".$1").replace(/^\./, "");
    if (dotted && request === this.previousRequest) return `\${body.${dotted}}`;
    const word = dotted ? `${request}.${dotted}` : (environmentValue.exec(name)?.[1] ?? name);
    const plain = word.replace(/^[$%]/, "").replace(/[^\p{L}\d_.-]+/gu, "_");
    const variable = readsResponse(plain) ? plain.replace(".", "_") : plain;
    this.missing.add(variable);
    return `\${${variable}}`;
  }
}
