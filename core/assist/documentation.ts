import type { Tree } from "@lezer/common";
import type { Definitions } from "../api/definitions.ts";
import type { Engine } from "../api/engine.ts";
import type { Source } from "../language/source.ts";
import { findDocumentation, linkToVersion } from "./hover.ts";

const toEngine = (label = ""): Engine => ({
  product: "elasticsearch",
  version: label.replace("Elasticsearch ", ""),
});

export function versioned(link: string, label?: string): string | undefined {
  return linkToVersion(link, toEngine(label));
}

export function documentationAt(
  source: Source,
  tree: Tree,
  offset: number,
  definitions: Definitions,
  label?: string,
): string | undefined {
  return findDocumentation(source, tree, offset, { definitions, engine: toEngine(label) });
}
