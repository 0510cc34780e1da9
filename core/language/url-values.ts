import { percentEncode } from "../text/url.ts";
import { type Diagnostic, errorAt, excerpt } from "./diagnostic.ts";
import { listReferences, type Reference, type Value, type Variables } from "./variables.ts";

export interface FilledUrl {
  /** The values that need it are encoded. The rest is as typed. */
  url: string;
  /** Errors for values from a response that no encoding makes safe. */
  errors: Diagnostic[];
  /** Errors for values from a response that would make a write change more. A read may use such values. */
  errorsIfWrite: Diagnostic[];
}

type UrlPart = "path" | "name" | "value";

interface Insertion {
  reference: Reference;
  value: Value;
  part: UrlPart;
  /** Where the value starts in the filled URL. */
  position: number;
}

/** What follows this names one document, so a cluster reads no list or wildcard in it. */
const documentPrefix = /^\/*[^/?]+\/_(?:doc|create|update)(?=\?|\/(?!_))/;
/** A cluster decodes a segment before it looks for these, so they keep their meaning when encoded. */
const severalNames = /[*,]|^_all$/;
const everyValue = /\*|^_all$|^\s*$/;

/** The part of a URL that is reached after reading `text`, starting in the part `start`. */
function advance(start: UrlPart, text: string): UrlPart {
  let part = start;
  for (const [mark] of text.matchAll(/[?&=]/g)) {
    if (mark === (part === "path" ? "?" : "&")) part = "name";
    else if (part === "name" && mark === "=") part = "value";
  }
  return part;
}

function encodeValue({ text, isFromResponse }: Value, part: UrlPart): string {
  if (!isFromResponse) return part === "value" ? text.replace(/[&\s]/g, percentEncode) : text;
  const encoded = percentEncode(text);
  // A cluster finds the API before it decodes, so `%5Fsearch` is a name where `_search` is not.
  return part === "path" ? encoded.replace(/^_/, "%5F") : encoded;
}

function describe({ reference, value }: Insertion, consequence: string): Diagnostic {
  const shown = value.text === "" ? "empty" : excerpt(value.json);
  return errorAt(reference, `\${${reference.name}} is ${shown} in the previous response, ${consequence}.`);
}

function namesNothing({ value, part }: Insertion): boolean {
  return part === "path" && (value.text === "" || /^(?:null$|[{[])/.test(value.json));
}

/**
 * Inserts the variables of a URL that starts at `offset`. A value from a response is data, and stays one path
 * segment or one parameter value. A user's variable may hold a path or a query, but after `=` it is one value.
 */
export function fillUrl(typed: string, offset: number, variables: Variables): FilledUrl {
  const insertions: Insertion[] = [];
  let url = "";
  let part: UrlPart = "path";
  let done = 0;
  for (const reference of listReferences(typed, offset)) {
    const value = variables.resolve(reference);
    if (!value) continue;
    const before = typed.slice(done, reference.from - offset);
    part = advance(part, before);
    const encoded = encodeValue(value, part);
    if (value.isFromResponse)
      insertions.push({ reference, value, part, position: url.length + before.length });
    part = advance(part, encoded);
    url += before + encoded;
    done = reference.to - offset;
  }
  url += typed.slice(done);

  const documentFrom = documentPrefix.exec(url)?.[0].length ?? Number.POSITIVE_INFINITY;
  const widens = ({ value, part, position }: Insertion): boolean =>
    position < documentFrom && (part === "path" ? severalNames : everyValue).test(value.text);
  return {
    url,
    errors: insertions.filter(namesNothing).map((found) => describe(found, "so it names nothing in a path")),
    errorsIfWrite: insertions
      .filter(widens)
      .map((found) => describe(found, "so this request could change more than the one thing that it names")),
  };
}
