import { readFileSync } from "node:fs";

export interface TypeName {
  namespace: string;
  name: string;
}

export interface SpecifiedEndpoint {
  name: string;
  urls: { path: string; methods: string[] }[];
  request: TypeName;
  requestMediaType?: string[];
  privileges?: { index?: string[]; cluster?: string[] };
}

export interface SpecifiedType {
  name: TypeName;
  body?: { kind: "no_body" | "properties" | "value" };
}

export interface Specification {
  endpoints: SpecifiedEndpoint[];
  typeNamed(name: TypeName): SpecifiedType;
}

/** Reads Elastic's API specification from the package that ships it. */
export function readSpecification(): Specification {
  const file = new URL("schema.json", import.meta.resolve("@elastic/request-converter"));
  const schema: { endpoints: SpecifiedEndpoint[]; types: SpecifiedType[] } = JSON.parse(
    readFileSync(file, "utf8"),
  );
  const types = new Map(schema.types.map((type) => [keyOf(type.name), type]));
  return {
    endpoints: schema.endpoints,
    typeNamed(name: TypeName): SpecifiedType {
      const type = types.get(keyOf(name));
      if (!type) throw new Error(`The specification refers to ${keyOf(name)} but does not define it.`);
      return type;
    },
  };
}

function keyOf({ namespace, name }: TypeName): string {
  return `${namespace}.${name}`;
}
