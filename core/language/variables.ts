import { findValue } from "../json/members.ts";
import { compactJson, isJson, isNestedTooDeep, MAX_NESTING } from "../json/tokens.ts";
import { formatCount } from "../text/wording.ts";
import { type Diagnostic, errorAt, isError, warningAt } from "./diagnostic.ts";
import { variableSyntax } from "./grammar/json.ts";
import type { Range } from "./source.ts";

export type VariableValues = Readonly<Record<string, string>>;

export interface VariableContext {
  variables?: VariableValues;
  /** The body of the response before this request, for `${body.…}`. */
  previousResponse?: string;
}

/** A variable's value as it reads inside text, and as it stands in place of a JSON value. */
export interface Value {
  text: string;
  json: string;
  /** It is data from a cluster, and not something that the user wrote. */
  isFromResponse?: true;
}

export interface Reference extends Range {
  name: string;
}

type Encoder = (text: string) => string;

/** A share of 1 MiB could otherwise repeat one value into gigabytes. Clusters take 100 MB by default. */
const MAX_INSERTED_CHARACTERS = 100_000_000;

const MAX_DIAGNOSTICS = 100;

const references = new RegExp(variableSyntax, "g");

/** Each `${name}` in a text that starts at `offset`. */
export function listReferences(text: string, offset = 0): Reference[] {
  if (!text.includes("${")) return [];
  return [...text.matchAll(references)].map(({ 0: whole, 1: name = "", index }) => ({
    name,
    from: offset + index,
    to: offset + index + whole.length,
  }));
}

export function readsResponse(name: string): boolean {
  return name.startsWith("body.");
}

/** Looks up the variables of one request and collects what is wrong with them. */
export class Variables {
  readonly #context: VariableContext;
  readonly #diagnostics: Diagnostic[];
  readonly #values = new Map<string, Value>();
  #insertedCharacters = 0;
  #reported = 0;
  #hasError = false;

  constructor(context: VariableContext, diagnostics: Diagnostic[]) {
    this.#context = context;
    this.#diagnostics = diagnostics;
  }

  /** A bare reference is one in a body without quotes around it, where it cannot be sent as typed. */
  resolve(reference: Reference, isBare = false): Value | undefined {
    if (this.#insertedCharacters > MAX_INSERTED_CHARACTERS) return undefined;
    const value = this.#values.get(reference.name) ?? this.#lookUp(reference, isBare);
    if (!value) return undefined;
    this.#values.set(reference.name, value);
    this.#insertedCharacters += value.text.length;
    if (this.#insertedCharacters > MAX_INSERTED_CHARACTERS) {
      const message = `Variables add more than ${formatCount(MAX_INSERTED_CHARACTERS)} characters to this request.`;
      this.#report(errorAt(reference, message));
      return undefined;
    }
    if (!value.json.startsWith('"') && isNestedTooDeep(value.json)) {
      const message = `The value of ${reference.name} is nested more than ${MAX_NESTING} levels deep.`;
      this.#report(errorAt(reference, message));
    }
    return value;
  }

  /** The first error is reported even past the limit, because it keeps the request from being sent. */
  #report(diagnostic: Diagnostic): void {
    const isFirstError = isError(diagnostic) && !this.#hasError;
    this.#hasError ||= isFirstError;
    if (++this.#reported <= MAX_DIAGNOSTICS || isFirstError) this.#diagnostics.push(diagnostic);
  }

  #lookUp(reference: Reference, isBare: boolean): Value | undefined {
    const { name } = reference;
    const { variables = {} } = this.#context;
    const text = Object.hasOwn(variables, name) ? variables[name] : undefined;
    if (text !== undefined) return { text, json: isJson(text) ? compactJson(text) : JSON.stringify(text) };
    if (readsResponse(name)) return this.#readFromResponse(reference);
    this.#report(
      isBare
        ? errorAt(reference, `The variable ${name} is not defined.`)
        : warningAt(reference, `The variable ${name} is not defined, so \${${name}} is sent as typed.`),
    );
    return undefined;
  }

  /** Replaces each reference in a text that starts at `offset`. Values are not scanned again. */
  substitute(text: string, offset: number, encode: Encoder = String, encodeTyped: Encoder = String): string {
    let result = "";
    let done = 0;
    for (const reference of listReferences(text, offset)) {
      const value = this.resolve(reference);
      if (!value) continue;
      result += encodeTyped(text.slice(done, reference.from - offset)) + encode(value.text);
      done = reference.to - offset;
    }
    return result + encodeTyped(text.slice(done));
  }

  #readFromResponse(reference: Reference): Value | undefined {
    const { previousResponse } = this.#context;
    const path = reference.name.slice("body.".length);
    const found = previousResponse === undefined ? undefined : findValue(previousResponse, path);
    if (found !== undefined && isJson(found)) {
      const json = compactJson(found);
      return { json, text: json.startsWith('"') ? JSON.parse(json) : json, isFromResponse: true };
    }
    const message =
      previousResponse === undefined
        ? `\${${reference.name}} reads the previous response, and there is none yet.`
        : `The previous response has no ${path}.`;
    this.#report(errorAt(reference, message));
    return undefined;
  }
}
