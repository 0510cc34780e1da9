import type { Property, Request, SpecifiedEndpoint, Value } from "./specification.ts";

const TEXT: Value = { kind: "instance_of", type: { namespace: "_builtins", name: "string" } };

const FORMAT: Property = {
  name: "format",
  description: "The format of the reply.",
  required: false,
  type: {
    kind: "union_of",
    items: ["json", "yaml", "cbor", "smile"].map((value) => ({ kind: "literal_value", value })),
  },
};

const BODY_IN_URL: Property[] = [
  {
    name: "source",
    description: "The body, for clients that send none with GET.",
    required: false,
    type: TEXT,
  },
  { name: "source_content_type", description: "The media type of `source`.", required: false, type: TEXT },
];

/** The parameters that Elasticsearch takes by convention, which the specification leaves out. */
export function conventionsOf({ urls }: SpecifiedEndpoint, { body }: Request): Property[] {
  const readsWithBody = body.kind !== "no_body" && urls.some(({ methods }) => methods.includes("GET"));
  return readsWithBody ? [FORMAT, ...BODY_IN_URL] : [FORMAT];
}
