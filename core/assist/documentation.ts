import type { Tree } from "@lezer/common";
import type { Definitions } from "../api/definitions.ts";
import { requestAt } from "../language/requests.ts";
import type { Source } from "../language/source.ts";
import { endpointOf } from "./body-shapes.ts";
import { lineAround } from "./completion/url/line.ts";

const ELASTICSEARCH_RELEASE = /^(?:Elasticsearch )?(\d+\.\d+)/;
const LATEST = /(?<=\/)(?:master|current)(?=\/|$)/;

/**
 * A link into the manual of a cluster's version, such as `8.19.2` or `Elasticsearch 8.19.2`. Another product's
 * version, such as `OpenSearch 2.19.0`, changes nothing. A link that is not http(s) gives nothing.
 */
export function versioned(link: string, version?: string): string | undefined {
  if (!/^https?:\/\//i.test(link) || !URL.canParse(link)) return undefined;
  const url = new URL(link);
  const release = ELASTICSEARCH_RELEASE.exec(version ?? "")?.[1];
  if (release) url.pathname = url.pathname.replace(LATEST, release);
  return url.href;
}

/** The page of the endpoint whose request holds an offset, or ends on its line. */
export function documentationAt(
  source: Source,
  tree: Tree,
  offset: number,
  definitions: Definitions,
  version?: string,
): string | undefined {
  const request = requestAt(tree, offset) ?? requestAt(tree, lineAround(source, offset)?.from ?? offset);
  const link = request && endpointOf(source, request, definitions)?.definition.documentation;
  return link ? versioned(link, version) : undefined;
}
