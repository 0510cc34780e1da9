import { createHash } from "node:crypto";
import { mkdir, readdir, readFile, rm, stat, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { parse } from "yaml";
import { decodeText } from "../../core/language/decode.ts";
import { describeError } from "../../core/text/wording.ts";
import { readErrorCode, UsageError } from "../failure.ts";
import { ENGINE_NAMES, type Engine } from "./engines.ts";

type Settings = Record<string, unknown>;

/** What `--sandbox-config` adds. */
export interface Configuration {
  files: Map<string, Buffer>;
  settings: Settings;
  /** Equal for folders with equal content. */
  fingerprint: string;
}

const SIZE_LIMIT = 1024 ** 3;

const DEFAULTS: Settings = {
  "cluster.name": "searchpad",
  "cluster.routing.allocation.disk.threshold_enabled": false,
};

/** Settings that could open the node to the network or to web pages, or change the ports and folders that Searchpad uses. */
const RESERVED = [
  /^(network|http|transport)\.(tcp\.)?(bind_|publish_)?(host|port)$/,
  /^(transport\.profiles|http\.cors|discovery|cluster\.initial_\w+_nodes)(\.|$)/,
  /^path\.(home|data|logs)$/,
  /^node\.portsfile$/,
];

/** Reads the whole folder, so that a mistake in it is reported before anything is installed or started. */
export async function readConfiguration(engine: Engine, folder: string): Promise<Configuration> {
  try {
    const files = await readFiles(folder);
    const hash = createHash("sha256");
    for (const [name, content] of files) hash.update(`${name}\0${content.length}\0`).update(content);
    return { files, settings: readSettings(engine, files), fingerprint: hash.digest("hex") };
  } catch (error) {
    const isFolder = readErrorCode(error) !== "ENOTDIR";
    const reason = isFolder ? describeError(error) : "it is a file. Name the folder that holds it";
    throw new UsageError(`Cannot use --sandbox-config ${folder}: ${reason}`);
  }
}

/** Replaces the config folder inside a run's folder. */
export async function writeConfiguration(engine: Engine, folder: string, own?: Configuration): Promise<void> {
  const settings: Settings = {
    ...DEFAULTS,
    ...own?.settings,
    "discovery.type": "single-node",
    "network.host": "127.0.0.1",
    "http.port": 0,
    "transport.port": 0,
    "node.portsfile": true,
    "path.data": [join(folder, "data")],
    "path.logs": join(folder, "logs"),
  };
  const files = new Map<string, Buffer | string>(own?.files);
  // JSON is YAML, and needs no thought about quoting.
  files.set(`${engine.name}.yml`, JSON.stringify(settings, null, 2));
  files.set("log4j2.properties", formatLogging(engine));

  const config = join(folder, "config");
  await rm(config, { recursive: true, force: true });
  for (const [name, content] of files) {
    await mkdir(dirname(join(config, name)), { recursive: true });
    await writeFile(join(config, name), content);
  }
}

async function readFiles(folder: string): Promise<Map<string, Buffer>> {
  const names: string[] = [];
  let size = 0;
  for (const name of (await readdir(folder, { recursive: true })).sort()) {
    const entry = await stat(join(folder, name));
    if (!entry.isFile()) continue;
    size += entry.size;
    if (size > SIZE_LIMIT) throw new Error("it holds more than 1 GiB");
    names.push(name);
  }
  const files = new Map<string, Buffer>();
  for (const name of names) files.set(name, await readFile(join(folder, name)));
  return files;
}

/** The engine's own settings file, or else the other engine's, so that one folder serves both. */
function readSettings(engine: Engine, files: Map<string, Buffer>): Settings {
  for (const name of [engine.name, ...ENGINE_NAMES].map((each) => `${each}.yml`)) {
    const content = files.get(name);
    if (!content) continue;
    try {
      // The failsafe schema keeps every value as typed: the engine decides what `1.10` means.
      const document: unknown = parse(decodeText(content), { schema: "failsafe" }) || {};
      if (!isMapping(document)) throw new Error("expected lines such as `name: value`");
      const entries = flatten(document, "");
      return Object.fromEntries(entries.filter(([key]) => !RESERVED.some((pattern) => pattern.test(key))));
    } catch (error) {
      throw new Error(`${name}: ${describeError(error)}`);
    }
  }
  return {};
}

function flatten(mapping: Settings, prefix: string): [string, unknown][] {
  return Object.entries(mapping).flatMap(([key, value]): [string, unknown][] =>
    isMapping(value) ? flatten(value, `${prefix}${key}.`) : [[prefix + key, value]],
  );
}

function isMapping(value: unknown): value is Settings {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Responses carry `Warning` headers only while the deprecation logger feeds that appender at level `all`. */
function formatLogging(engine: Engine): string {
  return `status = error
appender.console.type = Console
appender.console.name = console
appender.console.target = SYSTEM_ERR
appender.console.layout.type = PatternLayout
appender.console.layout.pattern = [%d{ISO8601}][%p][%c{1}] %m%n
appender.warnings.type = HeaderWarningAppender
appender.warnings.name = warnings
rootLogger.level = warn
rootLogger.appenderRef.console.ref = console
logger.deprecation.name = ${engine.classPrefix}.deprecation
logger.deprecation.level = all
logger.deprecation.additivity = false
logger.deprecation.appenderRef.warnings.ref = warnings
`;
}
