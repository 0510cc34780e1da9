import type { Json } from "../../../../core/api/definitions.ts";
import { INDEX } from "./stops.ts";
import { isRecord } from "./written.ts";

/** A method and a path, and a body or its lines. */
export type Call = [head: string, ...body: Json[]];
type Frame = (part: Json, key?: string) => Call;

/** An index that the test removes after each request. */
export const FRESH = "templates-fresh";

const beside = (others: Record<string, Json>, part: Json): Json => ({
  ...others,
  ...(isRecord(part) && part),
});
const to =
  (head: string, others: Record<string, Json> = {}): Frame =>
  (part) => [head, beside(others, part)];

const search = to(`POST ${INDEX}/_search`);
const query = (part: Json) => search({ query: part });
const create = to(`PUT ${FRESH}`);
const field = (others: Record<string, Json>) => (part: Json) =>
  create({ mappings: { properties: { subject: beside(others, part) } } });
const analysis = (part: Json) => create({ settings: { analysis: part } });
const aggregation = (type: string, others: Record<string, Json>) => (part: Json) =>
  search({ aggs: { subject: { [type]: beside(others, part) } } });
const highlight = (part: Json) => search({ highlight: part });
const sort = (part: Json) => search({ sort: part });
const aliases = (action: Json): Call => ["POST _aliases", { actions: [action] }];
const reindex = to("POST _reindex", { source: { index: INDEX }, dest: { index: "templates-copy" } });
const indexTemplate = to("PUT _index_template/templates-test", { index_patterns: ["templates-pattern-*"] });

const document = {
  tag: "fox",
  list: ["b", "a"],
  day: "2020-01-01T00:00:00.000Z",
  weight: "1kb",
  json: "{}",
  pairs: "a=b",
};
const simulate = to("POST _ingest/pipeline/_simulate", {
  pipeline: { processors: [] },
  docs: [{ _source: document }],
});
const processor = (part: Json) => simulate({ pipeline: { processors: [part] } });

const days = (inner: Json = {}): Json => ({
  date_histogram: { field: "day", calendar_interval: "day" },
  aggs: beside({ total: { sum: { field: "price" } } }, inner),
});

function anyAggregation(part: Json, key = ""): Call {
  if (/^agg/.test(key)) return search({ aggs: { subject: beside({ global: {} }, part) } });
  if (key === "sampler") return search({ aggs: { subject: beside({ aggs: { days: days() } }, part) } });
  const isInner = /^(bucket_|derivative|cumulative|serial|moving)/.test(key);
  return search({ aggs: isInner ? { days: days({ subject: part }) } : { days: days(), subject: part } });
}

function bulk(action: Json, key?: string): Call {
  if (key === "delete") return ["POST _bulk", action];
  return ["POST _bulk", action, key === "update" ? { doc: {}, doc_as_upsert: true } : {}];
}

const inQuery = (type: string, others: Record<string, Json>) => (part: Json) =>
  query({ [type]: beside(others, part) });
const onField = (type: string, others: Record<string, Json>) => (part: Json) =>
  query({ [type]: { tag: beside(others, part) } });

/** By global or endpoint, a request with a place for it. It gets an object with one key, or its own template. */
export const FRAMES: Record<string, Frame> = {
  search: (part, key) => search(beside(key === "search_after" ? { sort: ["tag"] } : {}, part)),
  "search:SearchRequestBody": (part, key) => [
    "POST _msearch",
    { index: INDEX },
    FRAMES.search!(part, key)[1]!,
  ],
  search_template: to(`POST ${INDEX}/_search/template`, { source: "{}" }),
  "search:FieldCollapse": (collapse) => search({ collapse }),
  "search:Suggester": (suggest) => search({ suggest }),
  "search:FieldSuggester": (part) => search({ suggest: { subject: beside({ text: "fox" }, part) } }),
  "search:SourceFilter": (_source) => search({ _source }),
  "search:Highlight": highlight,
  "search:HighlightBase": (part) => highlight(beside({ pre_tags: ["["], post_tags: ["]"] }, part)),
  "query_dsl:FieldAndFormat": (part) => search({ fields: [part], docvalue_fields: [part] }),
  "common:SlicedScroll": (slice) => [`POST ${INDEX}/_search?scroll=1s`, { slice }],
  "common:Script": (part) =>
    query({ script_score: { query: { match_all: {} }, script: beside({ source: "1" }, part) } }),
  "common:Sort": sort,
  "common:SortOptions": (part) => sort([part]),
  "common:FieldSort": (part, key) => sort([{ [key === "nested" ? "parts.size" : "tag"]: part }]),

  "query_dsl:QueryContainer": query,
  "query_dsl:BoolQuery": inQuery("bool", {}),
  "query_dsl:MatchQuery": onField("match", { query: "fox" }),
  "query_dsl:TermQuery": onField("term", { value: "fox" }),
  "query_dsl:PrefixQuery": onField("prefix", { value: "fox" }),
  "query_dsl:WildcardQuery": onField("wildcard", { value: "fox" }),
  "query_dsl:RegexpQuery": onField("regexp", { value: "fox" }),
  "query_dsl:MultiMatchQuery": inQuery("multi_match", { query: "fox", fields: ["title"] }),
  "query_dsl:QueryStringQuery": inQuery("query_string", { query: "fox" }),
  "query_dsl:SimpleQueryStringQuery": inQuery("simple_query_string", { query: "fox" }),
  "query_dsl:FunctionScoreContainer": (part) => query({ function_score: { functions: [part] } }),

  "aggregations:AggregationContainer": anyAggregation,
  "aggregations:TermsAggregation": aggregation("terms", { field: "tag" }),
  "aggregations:HistogramAggregation": aggregation("histogram", { field: "price", interval: 10 }),
  "aggregations:DateHistogramAggregation": (part, key) =>
    aggregation("date_histogram", {
      field: "day",
      ...(!key?.endsWith("interval") && { calendar_interval: "year" }),
    })(part),
  "aggregations:TopHitsAggregation": aggregation("top_hits", {}),
  "aggregations:CompositeAggregationSource": (subject) =>
    aggregation("composite", {})({ sources: [{ subject }] }),

  "mapping:TypeMapping": (mappings) => create({ mappings }),
  "indices.put_mapping": (part, key) =>
    key?.startsWith("_") ? create({ mappings: part }) : [`PUT ${INDEX}/_mapping`, part],
  "mapping:Property": field({}),
  "mapping:PropertyBase": (part, key) => field(key === "properties" ? {} : { type: "keyword" })(part),
  "mapping:DateProperty": field({ type: "date" }),
  "mapping:ScaledFloatNumberProperty": field({ type: "scaled_float" }),
  "mapping:JoinProperty": field({ type: "join" }),
  "mapping:DynamicTemplate": (subject) => create({ mappings: { dynamic_templates: [{ subject }] } }),

  "indices.create": create,
  "indices:IndexSettings": (settings) =>
    create({ settings, mappings: { properties: { tag: { type: "keyword" } } } }),
  "indices:IndexSettingsAnalysis": analysis,
  "analysis:CustomAnalyzer": (part) =>
    analysis({ analyzer: { subject: beside({ tokenizer: "keyword" }, part) } }),
  "indices.analyze": (part, key) =>
    to("POST _analyze", { text: "fox", ...(key !== "analyzer" && { tokenizer: "keyword" }) })(part),
  "indices.rollover": to("POST templates-writer/_rollover/templates-next?dry_run"),
  "cluster.put_settings": to("PUT _cluster/settings"),
  "indices:update_aliases:Action": aliases,
  "indices:update_aliases:AddAction": (part) =>
    aliases({ add: beside({ index: INDEX, alias: "templates-writer" }, part) }),
  "indices:Alias": (part) => create({ aliases: { "templates-other": part } }),
  "indices.put_alias": to(`PUT ${INDEX}/_alias/templates-writer`),
  "indices.put_index_template": indexTemplate,
  "indices:put_index_template:IndexTemplateMapping": (template) => indexTemplate({ template }),
  "cluster.put_component_template": to("PUT _component_template/templates-test"),
  "indices.put_template": to("PUT _template/templates-test", { index_patterns: ["templates-legacy-*"] }),

  reindex,
  "reindex:Source": (part) => reindex({ source: beside({ index: INDEX }, part) }),
  "reindex:Destination": (part) => reindex({ dest: beside({ index: FRESH }, part) }),
  update: to(`POST ${INDEX}/_update/kept`, { doc: {} }),
  update_by_query: to(`POST ${INDEX}/_update_by_query`),
  mget: to(`POST ${INDEX}/_mget`),
  "mget:Operation": (part) => ["POST _mget", { docs: [part] }],
  put_script: to("PUT _scripts/templates-test"),
  "bulk:OperationContainer": bulk,

  "ingest.simulate": simulate,
  "ingest:Document": (part) => simulate({ docs: [part] }),
  "ingest:ProcessorContainer": processor,
  "ingest:ProcessorBase": (part) => processor({ trim: beside({ field: "tag" }, part) }),
};
