import { readFileSync } from "node:fs";

export interface TypeName {
  namespace: string;
  name: string;
}

export interface Instance {
  type: TypeName;
  generics?: Value[];
}

export type Value =
  | ({ kind: "instance_of" } & Instance)
  | { kind: "array_of"; value: Value }
  | { kind: "union_of"; items: Value[] }
  | { kind: "dictionary_of"; key: Value; value: Value; singleKey: boolean }
  | { kind: "literal_value"; value: string | number | boolean }
  | { kind: "user_defined_value" };

export interface Documented {
  description?: string;
  docUrl?: string;
  extDocUrl?: string;
  deprecation?: { version: string; description: string };
  availability?: Partial<Record<"stack" | "serverless", { visibility?: string }>>;
}

export interface Property extends Documented {
  name: string;
  type: Value;
  required: boolean;
  aliases?: string[];
  serverDefault?: string | number | boolean | string[];
  /** In a container, a key that may stand beside the one variant. */
  containerProperty?: boolean;
}

interface TypeBase extends Documented {
  name: TypeName;
  generics?: TypeName[];
}

export interface Interface extends TypeBase {
  kind: "interface";
  properties: Property[];
  inherits?: Instance;
  behaviors?: Instance[];
  shortcutProperty?: string;
  variants?: { kind: "container"; nonExhaustive?: boolean };
}

export interface Alias extends TypeBase {
  kind: "type_alias";
  type: Value;
  variants?: { kind: string; tag?: string; defaultTag?: string; nonExhaustive?: boolean };
}

export interface Enum extends TypeBase {
  kind: "enum";
  members: (Documented & { name: string; aliases?: string[] })[];
  isOpen?: boolean;
}

export interface Example {
  method_request?: string;
  value?: string;
}

export interface Request extends TypeBase {
  kind: "request";
  path: Property[];
  query: Property[];
  inherits?: Instance;
  attachedBehaviors?: string[];
  body:
    | { kind: "no_body" }
    | { kind: "properties"; properties: Property[] }
    | { kind: "value"; value: Value };
  examples?: Record<string, Example>;
}

export type SpecifiedType = Interface | Alias | Enum | Request;

export interface SpecifiedEndpoint extends Documented {
  name: string;
  urls: { path: string; methods: string[] }[];
  request: TypeName;
  requestMediaType?: string[];
  privileges?: { index?: string[]; cluster?: string[] };
}

export interface Specification {
  endpoints: SpecifiedEndpoint[];
  /** Undefined for a built-in type and for a generic's parameter. */
  findType(name: TypeName): SpecifiedType | undefined;
  findRequest(endpoint: SpecifiedEndpoint): Request;
}

/** Reads Elastic's API specification from the package that ships it. */
export function readSpecification(): Specification {
  const file = new URL("schema.json", import.meta.resolve("@elastic/request-converter"));
  const schema: { endpoints: SpecifiedEndpoint[]; types: SpecifiedType[] } = JSON.parse(
    readFileSync(file, "utf8"),
  );
  const types = new Map(schema.types.map((type) => [formatTypeName(type.name), type]));
  return {
    endpoints: schema.endpoints,
    findType: (name: TypeName): SpecifiedType | undefined => types.get(formatTypeName(name)),
    findRequest(endpoint: SpecifiedEndpoint): Request {
      const type = types.get(formatTypeName(endpoint.request));
      if (type?.kind !== "request") throw new Error(`The specification has no request for ${endpoint.name}.`);
      return type;
    },
  };
}

export function formatTypeName({ namespace, name }: TypeName): string {
  return `${namespace}.${name}`;
}
