export const ENGINE_NAMES = ["opensearch", "elasticsearch"] as const;

export type EngineName = (typeof ENGINE_NAMES)[number];

/** `--sandbox`, `--sandbox-config` and `--data`. */
export interface SandboxFlags {
  sandbox: EngineName;
  sandboxConfig?: string;
  data?: string;
}

export interface Artifact {
  group: string;
  name: string;
  version: string;
}

export interface Module {
  name: string;
  className: string;
  extendsPainless: boolean;
  /** The jars that go into the module's own folder. */
  artifacts: Artifact[];
}

/** All that the installer and the launcher know about an engine. */
export interface Engine {
  name: EngineName;
  title: string;
  version: string;
  classPrefix: string;
  libraries: Artifact[];
  modules: Module[];
}

interface ModuleEntry {
  name: string;
  /** Without the engine's class prefix. */
  plugin: string;
  /** OpenSearch publishes the module as `NAME-client`. */
  client?: true;
  extendsPainless?: true;
  only?: EngineName;
}

const MODULES: ModuleEntry[] = [
  { name: "transport-netty4", plugin: "transport.Netty4Plugin", client: true },
  { name: "lang-painless", plugin: "painless.PainlessPlugin" },
  { name: "analysis-common", plugin: "analysis.common.CommonAnalysisPlugin", extendsPainless: true },
  { name: "ingest-common", plugin: "ingest.common.IngestCommonPlugin", extendsPainless: true },
  { name: "reindex", plugin: "index.reindex.ReindexPlugin", client: true },
  { name: "lang-mustache", plugin: "script.mustache.MustachePlugin", client: true },
  { name: "lang-expression", plugin: "script.expression.ExpressionPlugin" },
  { name: "parent-join", plugin: "join.ParentJoinPlugin", client: true },
  { name: "mapper-extras", plugin: "index.mapper.MapperExtrasPlugin", client: true },
  { name: "percolator", plugin: "percolator.PercolatorPlugin", client: true },
  { name: "rank-eval", plugin: "index.rankeval.RankEvalPlugin", client: true },
  { name: "aggs-matrix-stats", plugin: "search.aggregations.matrix.MatrixAggregationPlugin", client: true },
  { name: "geo", plugin: "geo.GeoModulePlugin", only: "opensearch" },
  { name: "ingest-user-agent", plugin: "ingest.useragent.IngestUserAgentPlugin", only: "elasticsearch" },
  { name: "repository-url", plugin: "plugin.repository.url.URLRepositoryPlugin", only: "elasticsearch" },
];

const COMMON_LIBRARIES: Artifact[] = [
  { group: "org.locationtech.jts", name: "jts-core", version: "1.15.0" },
  { group: "org.locationtech.spatial4j", name: "spatial4j", version: "0.7" },
  // The Log4j that Elasticsearch 7.10.2 depends on is vulnerable to Log4Shell.
  { group: "org.apache.logging.log4j", name: "log4j-api", version: "2.25.4" },
  { group: "org.apache.logging.log4j", name: "log4j-core", version: "2.25.4" },
];

interface Recipe extends Omit<Engine, "libraries" | "modules"> {
  server: [group: string, name: string][];
  moduleGroup: string;
  clientSuffix: string;
  /** Artifacts of the module group that share Painless's folder. */
  besidePainless: string[];
}

function defineEngine({ server, moduleGroup, clientSuffix, besidePainless, ...engine }: Recipe): Engine {
  const { version } = engine;
  const modules = MODULES.filter(({ only }) => !only || only === engine.name).map((entry): Module => {
    const own = entry.client ? entry.name + clientSuffix : entry.name;
    const names = entry.name === "lang-painless" ? [own, ...besidePainless] : [own];
    return {
      name: entry.name,
      className: `${engine.classPrefix}.${entry.plugin}`,
      extendsPainless: entry.extendsPainless ?? false,
      artifacts: names.map((name) => ({ group: moduleGroup, name, version })),
    };
  });
  const libraries = [...server.map(([group, name]) => ({ group, name, version })), ...COMMON_LIBRARIES];
  return { ...engine, libraries, modules };
}

export const ENGINES: Record<EngineName, Engine> = {
  opensearch: defineEngine({
    name: "opensearch",
    title: "OpenSearch",
    version: "2.19.6",
    classPrefix: "org.opensearch",
    server: [
      ["org.opensearch", "opensearch"],
      ["org.opensearch", "opensearch-plugin-classloader"],
    ],
    moduleGroup: "org.opensearch.plugin",
    clientSuffix: "-client",
    besidePainless: ["opensearch-scripting-painless-spi"],
  }),
  elasticsearch: defineEngine({
    name: "elasticsearch",
    title: "Elasticsearch",
    version: "7.10.2",
    classPrefix: "org.elasticsearch",
    server: [
      ["org.elasticsearch", "elasticsearch"],
      ["org.codelibs.elasticsearch.lib", "plugin-classloader"],
    ],
    moduleGroup: "org.codelibs.elasticsearch.module",
    clientSuffix: "",
    besidePainless: ["scripting-painless-spi"],
  }),
};
