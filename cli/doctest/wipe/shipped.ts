import type { Item, Kind } from "./inventory.ts";
import { pickSettings, type Settings } from "./inventory.ts";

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

/** Kibana's data streams, one for each space or feature. Their templates and pipelines start the same way. */
const KIBANA_STREAMS = [".edr-*", ".items-*", ".kibana-*", ".lists-*"];

const STORES = [...DOTTED, "ilm-history-#*", "security-auditlog-#*", "top_queries-#*"];

const TEMPLATES = pattern([
  ...DOTTED,
  ...KIBANA_STREAMS,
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
  "data stream": pattern([...STORES, ...KIBANA_STREAMS]),
  // Older Kibanas keep value lists in numbered indices. Any other index of such a name is a user's.
  index: pattern([...STORES, ".items-*-0000#", ".lists-*-0000#"]),
  "index template": TEMPLATES,
  "component template": TEMPLATES,
  "legacy template": TEMPLATES,
  pipeline: pattern([
    ...DOTTED,
    ...KIBANA_STREAMS,
    "behavioral_analytics-events-final_pipeline",
    "ent-search-generic-ingestion",
    "search-default-ingestion",
    "xpack_monitoring_#",
  ]),
  "stored script": pattern(DOTTED),
  repository: pattern(["found-snapshots", "cs-automated", "cs-automated-enc"]),
};

/** Only Amazon OpenSearch Service has these, and it changes them while a domain runs. */
const AMAZON_SETTINGS = ["aes.*", "cluster.metadata.unused.*", "cluster.routing.allocation.*.di_number"];
const AMAZON_ONLY = pattern(AMAZON_SETTINGS);

/** Anyone may set one of these. Amazon sets them all. */
const AMAZON_PRESETS = [
  "cluster.routing.allocation.cluster_concurrent_rebalance",
  "cluster.routing.allocation.disk.watermark.high",
  "cluster.routing.allocation.disk.watermark.low",
  "cluster.routing.allocation.node_concurrent_recoveries",
  "indices.recovery.max_bytes_per_sec",
];

/** Amazon presets more with each version, so the short list is that of the settings it leaves to its users. */
const AMAZON_USER_SETTINGS = pattern([
  "action.auto_create_index",
  "action.search.shard_count.limit",
  "cluster.max_shards_per_node",
  "indices.breaker.*.limit",
  "search.max_buckets",
]);

const SETTINGS = pattern([
  ...AMAZON_SETTINGS,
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

/** The settings that `--wipe` keeps: those that the cluster or its hosting service made. */
export function findPresetSettings(settings: Settings, items: Item[]): Settings {
  const names = Object.keys({ ...settings.persistent, ...settings.transient });
  const isAmazon =
    items.some(({ kind, name }) => kind === "repository" && /^cs-automated(?:-enc)?$/.test(name)) ||
    names.some((name) => AMAZON_ONLY.test(name)) ||
    AMAZON_PRESETS.every((name) => names.includes(name));
  return pickSettings(settings, isAmazon ? (name) => !AMAZON_USER_SETTINGS.test(name) : isShippedSetting);
}

/** `*` is any text and `#` a number. */
function pattern(names: string[]): RegExp {
  const sources = names.map((name) =>
    name.replaceAll(".", "\\.").replaceAll("*", ".*").replaceAll("#", "\\d+"),
  );
  return new RegExp(`^(?:${sources.join("|")})$`);
}
