/** A method that both official clients have, and the arguments that they pass on unchanged. */
export interface ClientMethod {
  /** The endpoint's name in Elastic's specification. */
  name: string;
  /** The HTTP method and path that the JavaScript client sends. `GET|POST` is POST when there is a body. */
  routes: string[];
  /** Query parameters, besides those of every endpoint. None is also the name of a body field. */
  query?: string[];
  /** The members of the body, where each is an argument. */
  fields?: string[];
  /** The argument that takes the whole body. */
  document?: string;
  /** The argument that takes the lines of an NDJSON body. */
  lines?: string;
}

export const commonQuery: readonly string[] = ["pretty", "human", "error_trace", "filter_path"];

const words = (text: string): string[] => text.split(" ");
const writing = words("refresh routing timeout wait_for_active_shards");
const versioned = [...writing, ...words("if_seq_no if_primary_term")];
const targeting = words("allow_no_indices expand_wildcards ignore_unavailable");
const byQuery = words("refresh requests_per_second slices timeout wait_for_completion");
const cat = words("format h s v");

/** The everyday endpoints. A test holds each row to the specification and to the real JavaScript client. */
export const clientMethods: readonly ClientMethod[] = [
  { name: "info", routes: ["GET /"] },
  {
    name: "search",
    routes: ["GET|POST /_search", "GET|POST /{index}/_search"],
    query: [...targeting, ...words("q df preference request_cache routing scroll search_type typed_keys")],
    fields: words(
      "_source aggregations aggs collapse docvalue_fields explain fields from highlight knn min_score pit post_filter profile query rescore retriever runtime_mappings script_fields search_after size sort stored_fields suggest timeout track_total_hits",
    ),
  },
  {
    name: "count",
    routes: ["GET|POST /_count", "GET|POST /{index}/_count"],
    query: [...targeting, "q", "routing"],
    fields: ["query"],
  },
  { name: "msearch", routes: ["GET|POST /_msearch", "GET|POST /{index}/_msearch"], lines: "searches" },
  { name: "mget", routes: ["GET|POST /_mget", "GET|POST /{index}/_mget"], fields: ["docs", "ids"] },
  { name: "get", routes: ["GET /{index}/_doc/{id}"], query: ["routing"] },
  { name: "exists", routes: ["HEAD /{index}/_doc/{id}"], query: ["routing"] },
  { name: "delete", routes: ["DELETE /{index}/_doc/{id}"], query: versioned },
  {
    name: "index",
    routes: ["PUT /{index}/_doc/{id}", "POST /{index}/_doc"],
    query: [...versioned, "op_type", "pipeline"],
    document: "document",
  },
  { name: "create", routes: ["PUT /{index}/_create/{id}"], query: writing, document: "document" },
  {
    name: "update",
    routes: ["POST /{index}/_update/{id}"],
    query: [...versioned, "retry_on_conflict"],
    fields: words("detect_noop doc doc_as_upsert script scripted_upsert upsert"),
  },
  {
    name: "bulk",
    routes: ["POST /_bulk", "POST /{index}/_bulk"],
    query: [...writing, "pipeline"],
    lines: "operations",
  },
  {
    name: "delete_by_query",
    routes: ["POST /{index}/_delete_by_query"],
    query: [...byQuery, "conflicts"],
    fields: ["max_docs", "query"],
  },
  {
    name: "update_by_query",
    routes: ["POST /{index}/_update_by_query"],
    query: [...byQuery, "pipeline"],
    fields: words("conflicts max_docs query script"),
  },
  {
    name: "reindex",
    routes: ["POST /_reindex"],
    query: byQuery,
    fields: words("conflicts dest max_docs script source"),
  },
  {
    name: "indices.create",
    routes: ["PUT /{index}"],
    query: ["timeout"],
    fields: words("aliases mappings settings"),
  },
  { name: "indices.get", routes: ["GET /{index}"], query: targeting },
  { name: "indices.exists", routes: ["HEAD /{index}"], query: targeting },
  { name: "indices.delete", routes: ["DELETE /{index}"], query: targeting },
  { name: "indices.get_mapping", routes: ["GET /_mapping", "GET /{index}/_mapping"], query: targeting },
  {
    name: "indices.put_mapping",
    routes: ["PUT /{index}/_mapping"],
    fields: words("_meta dynamic dynamic_templates properties runtime"),
  },
  {
    name: "indices.get_settings",
    routes: ["GET /_settings", "GET /{index}/_settings"],
    query: ["flat_settings", "include_defaults"],
  },
  { name: "indices.put_settings", routes: ["PUT /{index}/_settings"], document: "settings" },
  { name: "indices.update_aliases", routes: ["POST /_aliases"], fields: ["actions"] },
  {
    name: "indices.analyze",
    routes: ["GET|POST /_analyze", "GET|POST /{index}/_analyze"],
    fields: words("analyzer char_filter explain field filter normalizer text tokenizer"),
  },
  {
    name: "indices.put_index_template",
    routes: ["PUT /_index_template/{name}"],
    fields: words("_meta composed_of data_stream index_patterns priority template version"),
  },
  {
    name: "ingest.put_pipeline",
    routes: ["PUT /_ingest/pipeline/{id}"],
    fields: words("_meta description on_failure processors version"),
  },
  { name: "cluster.health", routes: ["GET /_cluster/health"], query: words("level timeout wait_for_status") },
  { name: "cluster.put_settings", routes: ["PUT /_cluster/settings"], fields: ["persistent", "transient"] },
  { name: "cat.indices", routes: ["GET /_cat/indices", "GET /_cat/indices/{index}"], query: cat },
  { name: "cat.shards", routes: ["GET /_cat/shards", "GET /_cat/shards/{index}"], query: cat },
  { name: "cat.nodes", routes: ["GET /_cat/nodes"], query: cat },
  { name: "cat.health", routes: ["GET /_cat/health"], query: cat },
  {
    name: "esql.query",
    routes: ["POST /_query"],
    query: ["format"],
    fields: words("columnar filter params query"),
  },
  {
    name: "sql.query",
    routes: ["GET|POST /_sql"],
    query: ["format"],
    fields: words("cursor fetch_size filter params query"),
  },
];
