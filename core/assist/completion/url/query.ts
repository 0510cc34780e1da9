import type { SyntaxNode } from "@lezer/common";
import { type Definition, own } from "../../../api/definitions.ts";
import type { Source } from "../../../language/source.ts";
import { type EndpointMatch, listIndices, listParameters } from "../../endpoint.ts";
import type { LiveNames } from "../../names/live.ts";
import type { Completions, Option } from "../option.ts";
import { itemAt, valueOptions } from "./values.ts";
import { offering, replacing, wordAt } from "./word.ts";

const FLAG = "__flag__";

export function completeQuery(
  source: Source,
  query: SyntaxNode,
  offset: number,
  match: EndpointMatch,
  live: LiveNames | undefined,
): Completions | undefined {
  const parameters = listParameters(source, query);
  const current = parameters.find(({ from, to }) => from <= offset && offset <= to);
  if (!current) return undefined;
  const nameEnd = current.from + current.name.length;
  const after = source.slice(offset, current.to);
  if (offset > nameEnd) {
    return completeValue(current.name, offset, source.slice(nameEnd + 1, offset), after, match, live);
  }
  const present = parameters.filter((parameter) => parameter !== current).map(({ name }) => name);
  return completeName(offset, source.slice(current.from, offset), after, present, match.endpoint.definition);
}

function completeName(
  offset: number,
  before: string,
  after: string,
  present: string[],
  { url_params: parameters = {}, url_param_notes: notes }: Definition,
): Completions | undefined {
  const word = wordAt(offset, before, after, /=/);
  const options = Object.entries(parameters)
    .filter(([name]) => !present.includes(name))
    .sort(([one], [other]) => (one < other ? -1 : 1))
    .map(([label, values]): Option => {
      const text = values === FLAG || after.includes("=") ? label : `${label}=`;
      return { label, kind: "parameter", note: own(notes, label), insertion: replacing(word, text) };
    });
  return offering(word, options);
}

function completeValue(
  name: string,
  offset: number,
  before: string,
  after: string,
  { endpoint: { definition }, params }: EndpointMatch,
  live: LiveNames | undefined,
): Completions | undefined {
  const listed = own(definition.url_params, name) ?? [];
  const item = itemAt(offset, before, after);
  const values = listed === FLAG ? ["true", "false"] : [listed].flat().map(String);
  const standsAlone = (value: string): boolean => !Array.isArray(listed) || ["true", "false"].includes(value);
  const possible = item.others.length > 0 ? values.filter((value) => !standsAlone(value)) : values;
  const { description } = own(definition.url_param_notes, name) ?? {};
  const detail = listed === FLAG || Array.isArray(listed) ? undefined : "default";
  const options = valueOptions(possible, item, listIndices(params), live).map((option) =>
    option.kind === "value" ? { ...option, detail, note: { description } } : option,
  );
  return offering(item, options);
}
