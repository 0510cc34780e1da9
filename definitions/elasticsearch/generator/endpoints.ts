import type { Definition, Definitions, ParameterNote, Rule, Scalar } from "../../../core/api/definitions.ts";
import { type Form, listForms } from "../../../core/assist/forms.ts";
import { buildNote, RuleWriter, readAvailability, readDefault } from "./rules.ts";
import type { Property, Request, Specification, SpecifiedEndpoint } from "./specification.ts";

const READING_PRIVILEGES: ReadonlySet<string> = new Set(["read", "view_index_metadata", "monitor"]);
/** The `_cat` parameters that name columns. They also take wildcards and an order, as in `s=id:desc`. */
const COLUMN_LISTS: ReadonlySet<string> = new Set(["h", "s"]);
const FORMATS = ["json", "yaml", "cbor", "smile"];

function createFormatParameter(formats: string[]): Property {
  return {
    name: "format",
    description: "The format of the reply.",
    required: false,
    type: { kind: "union_of", items: formats.map((value) => ({ kind: "literal_value", value })) },
  };
}

/** Every endpoint takes `format`, though the specification says so of few, and lists no values for `_cat`. */
function withFormat(name: string, parameters: Property[]): Property[] {
  if (name.startsWith("cat.")) return [createFormatParameter([...FORMATS, "text", "txt"]), ...parameters];
  return [...parameters, createFormatParameter(FORMATS)];
}

/** Every endpoint of the specification, in Console's format. */
export function generateDefinitions(specification: Specification): Definitions {
  const writer = new RuleWriter(specification);
  const endpoints = specification.endpoints.map((endpoint): [string, Definition] => {
    const request = specification.findRequest(endpoint);
    const parameters = [...request.query, ...listSharedParameters(request, specification)];
    const { description, documentation, deprecated } = buildNote(endpoint);
    const definition: Definition = {
      ...buildRoutes(endpoint),
      description,
      documentation,
      deprecated,
      availability: readAvailability(endpoint),
      ...buildParameters(withFormat(endpoint.name, parameters), writer),
      url_components: buildComponents(request, writer),
      body: readBodyKind(endpoint, request),
      read_only: needsOnlyReading(endpoint) || undefined,
      data_autocomplete_rules:
        endpoint.name === "inference.put"
          ? buildServiceVariants(specification)
          : buildBodyRule(request, writer),
    };
    return [endpoint.name, definition];
  });
  return { globals: writer.globals, endpoints: Object.fromEntries(endpoints) };
}

function buildRoutes({
  urls,
}: SpecifiedEndpoint): Pick<Definition, "methods" | "patterns" | "pattern_methods"> {
  const byPattern = Map.groupBy(urls, ({ path }) => path.slice(1));
  const methods = [...new Set(urls.flatMap((url) => url.methods))];
  const narrower = [...byPattern]
    .map(([pattern, routes]) => [pattern, routes.flatMap((route) => route.methods)] as const)
    .filter(([, own]) => own.length < methods.length);
  const pattern_methods = narrower.length > 0 ? Object.fromEntries(narrower) : undefined;
  return { methods, patterns: [...byPattern.keys()], pattern_methods };
}

function listSharedParameters({ attachedBehaviors = [] }: Request, specification: Specification): Property[] {
  return [...new Set([...attachedBehaviors.toReversed(), "CommonQueryParameters"])].flatMap((name) => {
    const type = specification.findType({ namespace: "_spec_utils", name });
    return type?.kind === "interface" ? type.properties : [];
  });
}

/** What a piece of a URL may be. A list is written with commas there, so its elements count. */
function listUrlForms({ type }: Property, writer: RuleWriter): Form[] {
  const context = { definitions: { globals: writer.globals, endpoints: {} }, lines: (): string => "" };
  const flatten = (rule: Rule): Form[] =>
    listForms({ rule, root: rule }, context).flatMap((form) =>
      form.kind === "array" ? form.items.flatMap((item) => flatten(item.rule)) : form,
    );
  return flatten(writer.value(type));
}

function listValues(forms: Form[]): string[] {
  const values = forms.flatMap((form) => {
    if (form.kind === "value") return form.value === null ? [] : `${form.value}`;
    if (form.kind === "live") return `{${form.live}}`;
    return form.kind === "type" && form.type === "boolean" ? ["true", "false"] : [];
  });
  return [...new Set(values)];
}

function buildParameters(
  properties: Property[],
  writer: RuleWriter,
): Pick<Definition, "url_params" | "url_param_notes"> {
  const parameters: Record<string, Scalar | Scalar[]> = {};
  const notes: Record<string, ParameterNote> = {};
  for (const property of properties) {
    const forms = listUrlForms(property, writer);
    const values = listValues(forms);
    const types = new Set(forms.map((form) => (form.kind === "type" ? form.type : form.kind)));
    const isOnly = (type: "boolean" | "number"): boolean => types.size === 1 && types.has(type);
    const isOpen = values.length > 0 && [...types].some((type) => type !== "value" && type !== "boolean");
    const listed = values.length > 0 ? values : `${readDefault(property) ?? ""}`;
    for (const name of [property.name, ...(property.aliases ?? [])]) {
      parameters[name] ??= isOnly("boolean") ? "__flag__" : listed;
      notes[name] ??= {
        ...writer.note(property),
        required: property.required || undefined,
        type: isOnly("number") ? "number" : undefined,
        open: isOpen || COLUMN_LISTS.has(name) || undefined,
      };
    }
  }
  return { url_params: parameters, url_param_notes: notes };
}

function buildComponents({ path }: Request, writer: RuleWriter): Definition["url_components"] {
  const components = path
    .map((property) => [property.name, listValues(listUrlForms(property, writer))] as const)
    .filter(([name, values]) => values.length > 0 && values.join() !== `{${name}}`);
  return components.length > 0 ? Object.fromEntries(components) : undefined;
}

function readBodyKind({ requestMediaType }: SpecifiedEndpoint, { body }: Request): Definition["body"] {
  if (body.kind === "no_body") return "none";
  return requestMediaType?.[0] === "application/x-ndjson" ? "ndjson" : undefined;
}

function buildBodyRule({ body, inherits }: Request, writer: RuleWriter): Rule | undefined {
  if (body.kind === "no_body") return undefined;
  return body.kind === "value" ? writer.value(body.value) : writer.object(body.properties, inherits);
}

function needsOnlyReading({ privileges }: SpecifiedEndpoint): boolean {
  const { index = [], cluster = [] } = privileges ?? {};
  return (
    index.length > 0 &&
    index.every((privilege) => READING_PRIVILEGES.has(privilege)) &&
    cluster.every((privilege) => privilege === "monitor")
  );
}

/**
 * The body of `inference.put`. The specification has an endpoint for each inference service, all at the same
 * path, so only the body's `service` tells them apart.
 */
function buildServiceVariants(specification: Specification): Rule {
  const cases = specification.endpoints
    .filter(({ name }) => name.startsWith("inference.put_"))
    .flatMap((endpoint) => {
      const { body } = specification.findRequest(endpoint);
      const service =
        body.kind === "properties" && body.properties.find(({ name }) => name === "service")?.type;
      const type = service && service.kind === "instance_of" && specification.findType(service.type);
      const members = type && type.kind === "enum" ? type.members : [];
      return members.map(({ name }) => [name, { __scope_link: endpoint.name }]);
    });
  return { __variants: { tag: "service", cases: Object.fromEntries(cases) }, __open: true };
}
