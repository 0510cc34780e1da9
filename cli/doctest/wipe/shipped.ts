import type { Item, Kind } from "./inventory.ts";

// What Elasticsearch, OpenSearch, their dashboards and their hosted services make without marking it.
// A leading dot proves nothing, since users make such names too.

const DOTTED = [
  ".alerts-*.alerts-*",
  ".alerts-*-mappings",
  ".apm-agent-configuration",
  ".apm-custom-link",
  ".apm-source-map*",
  ".async-search",
  ".data-frame-*",
  ".deprecation-indexing-*",
  ".elastic-connectors*",
  ".enrich-*",
  ".fleet-*",
  ".geoip_databases",
  ".internal.alerts-*",
  ".kibana",
  ".kibana_*",
  ".kibana-event-log-*",
  ".kibana-observability-*",
  ".kibana-reporting*",
  ".logs-deprecation.elasticsearch-*",
  ".logs-elasticsearch.deprecation-*",
  ".logstash",
  ".logstash-management",
  ".management-beats",
  ".ml-*",
  ".monitoring-*",
  ".opendistro-*",
  ".opendistro_security",
  ".opensearch-*",
  ".opensearch_dashboards*",
  ".plugins-*",
  ".profiling-*",
  ".ql-datasources",
  ".security",
  ".security-6",
  ".security-7",
  ".security-profile*",
  ".security-tokens*",
  ".slm-history*",
  ".slo-observability.*",
  ".snapshot-blob-cache",
  ".tasks",
  ".transform-*",
  ".triggered_watches",
  ".watch-history*",
  ".watcher-history*",
  ".watches",
];

const STORES = pattern([...DOTTED, "ilm-history-#*", "security-auditlog-#*", "top_queries-#*"]);

const TEMPLATES = pattern([
  ...DOTTED,
  "behavioral_analytics-events-*",
  "elastic-connectors*",
  "ilm-history",
  "ilm-history-#",
  "kibana_index_template:*",
  "logstash-index-template",
  "query_insights_top_queries_template",
  "saml-service-provider",
  "search-acl-filter",
  "security-index-template",
  "security_audit_log",
  "ss4o_metric*_template",
  "ss4o_trace*_template",
  "tenant_template",
]);

const NAMES: Record<Kind, RegExp> = {
  "data stream": STORES,
  index: STORES,
  "index template": TEMPLATES,
  "component template": TEMPLATES,
  "legacy template": TEMPLATES,
  pipeline: pattern([
    ...DOTTED,
    "behavioral_analytics-events-final_pipeline",
    "ent-search-generic-ingestion",
    "search-default-ingestion",
    "xpack_monitoring_#",
  ]),
  "stored script": pattern(DOTTED),
  repository: pattern(["found-snapshots", "cs-automated", "cs-automated-enc"]),
};

const SETTINGS = pattern([
  "cluster.metadata.display_name",
  "cluster.metadata.managed_*",
  "plugins.index_state_management.*_migration.*",
]);

/** Whether the cluster made it, rather than a user or a test. */
export function isShipped(item: Item): boolean {
  return item.isMarked === true || NAMES[item.kind].test(item.name);
}

export function isShippedSetting(name: string): boolean {
  return SETTINGS.test(name);
}

/** `*` is any text and `#` a number. */
function pattern(names: string[]): RegExp {
  const sources = names.map((name) =>
    name.replaceAll(".", "\\.").replaceAll("*", ".*").replaceAll("#", "\\d+"),
  );
  return new RegExp(`^(?:${sources.join("|")})$`);
}
