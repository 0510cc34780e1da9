export const FLAVOURS = ["stack", "serverless"] as const;
export type Flavour = (typeof FLAVOURS)[number];

/** The search engine behind a host. */
export interface Engine {
  product: "elasticsearch" | "opensearch";
  /** Such as `8.19.2`. */
  version?: string | undefined;
  flavour?: Flavour | undefined;
}

const PRODUCT_NAMES = { elasticsearch: "Elasticsearch", opensearch: "OpenSearch" };

/** Reads the body of a response to `GET /`. Undefined if it names no version. */
export function readEngine(body: string): Engine | undefined {
  try {
    const { distribution, number, build_flavor } = JSON.parse(body).version;
    if (typeof number !== "string") return undefined;
    return {
      product: distribution === "opensearch" ? "opensearch" : "elasticsearch",
      version: number,
      flavour: build_flavor === "serverless" ? "serverless" : "stack",
    };
  } catch {
    return undefined;
  }
}

/** For people to read, such as "OpenSearch 2.19.6". */
export function describeEngine({ product, version }: Engine): string {
  return version ? `${PRODUCT_NAMES[product]} ${version}` : PRODUCT_NAMES[product];
}

/** Reads the setting `DEPLOYMENT`. Throws an Error that says what it may be. */
export function parseFlavour(value: unknown): Flavour {
  const name = `${value ?? ""}`.trim().toLowerCase() || "stack";
  const flavour = FLAVOURS.find((known) => known === name);
  if (!flavour) throw new Error("DEPLOYMENT must be stack or serverless.");
  return flavour;
}
