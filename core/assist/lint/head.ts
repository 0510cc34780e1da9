import type { SyntaxNode } from "@lezer/common";
import { type Definition, own } from "../../api/definitions.ts";
import { parameterName, splitPath } from "../../api/router.ts";
import { replacement, warningAt } from "../../language/diagnostic.ts";
import { type Range, type Source, sliceText } from "../../language/source.ts";
import { decodeAscii } from "../../text/url.ts";
import { type EndpointMatch, listParameters } from "../endpoint.ts";
import { isFilledIn, isNumeric, suggestName } from "./spelling.ts";
import { joinWithOr, quote, type Warnings } from "./warnings.ts";

/** Every endpoint takes these, whether its definition lists them or not. */
const ANYWHERE = ["pretty", "human", "error_trace", "filter_path", "format", "source", "source_content_type"];

interface Word extends Range {
  text: string;
}

/** For each wrong method, the methods that a quick fix may offer, best first. It never offers DELETE. */
const LIKELY_METHODS: Record<string, string[]> = {
  GET: ["POST", "PUT", "HEAD"],
  HEAD: ["GET"],
  POST: ["PUT", "GET"],
  PUT: ["POST", "GET"],
  PATCH: ["POST", "PUT"],
};

export function lintMethod(source: Source, node: SyntaxNode, match: EndpointMatch, warnings: Warnings): void {
  const method = sliceText(source, node).toUpperCase();
  if (match.takesMethod || method === "OPTIONS") return;
  const { allowedMethods } = match;
  const likely = own(LIKELY_METHODS, method)?.find((other) => allowedMethods.includes(other));
  const fix = likely === undefined ? undefined : replacement(node, likely, `Change to ${likely}`);
  const message = `This endpoint does not take ${method}. Use ${joinWithOr(allowedMethods)}.`;
  warnings.add(warningAt(node, message, fix));
}

function decodeWord(typed: string, from: number): Word {
  return { text: decodeAscii(typed).trim(), from, to: from + typed.length };
}

export function lintQuery(source: Source, query: SyntaxNode, match: EndpointMatch, warnings: Warnings): void {
  const { url_params: parameters, url_param_notes: notes } = match.endpoint.definition;
  if (!parameters) return;
  // A cluster reads the parts of a path and the query into one table, so `?index=` works too.
  const inPath = match.endpoint.routes.flatMap(({ pattern }) =>
    splitPath(pattern).flatMap((part) => parameterName(part) ?? []),
  );
  const names = [...Object.keys(parameters), ...ANYWHERE, ...inPath];
  for (const parameter of listParameters(source, query)) {
    if (warnings.isFull) return;
    const name = decodeWord(parameter.name, parameter.from);
    if (name.text === "" || isFilledIn(name.text)) continue;
    if (names.includes(name.text)) {
      warnings.deprecation(name, name.text, own(notes, name.text) ?? {});
      const typedValue = sliceText(source, parameter).slice(parameter.name.length + 1);
      lintValue(name.text, typedValue, name.to + 1, match.endpoint.definition, warnings);
      continue;
    }
    const suggestion = suggestName(name.text, names);
    const isOpen = match.route.isKibana === true;
    warnings.unknown({ kind: "parameter", name: name.text, range: name, suggestion, isOpen });
  }
}

function lintValue(
  owner: string,
  typed: string,
  from: number,
  definition: Definition,
  warnings: Warnings,
): void {
  const rule = own(definition.url_params, owner);
  const note = own(definition.url_param_notes, owner) ?? {};
  const whole = decodeWord(typed, from);
  if (whole.text === "" || isFilledIn(whole.text)) return;
  const listed = rule === "__flag__" ? [true, false] : rule;
  const choices = Array.isArray(listed) ? listed.map(String) : [];
  if (note.open || choices.some(parameterName)) return;
  if (choices.length === 0) {
    if (note.type !== "number" || whole.text.split(",").every(isNumeric)) return;
    warnings.add(warningAt(whole, `${quote(owner)} takes a number, not ${quote(whole.text)}.`));
    return;
  }
  for (const part of typed.matchAll(/(?:(?!%2c)[^,])+|%2c/gi)) {
    const range = decodeWord(part[0], from + part.index);
    const name = range.text;
    if (name === "," || choices.some((choice) => choice.toLowerCase() === name.toLowerCase())) continue;
    const suggestion = suggestName(name, choices);
    warnings.unknown({ kind: "value", name, range, suggestion, isOpen: false, owner, choices });
  }
}
