import { spawn } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { mkdir, mkdtemp, readdir, readFile, rename, rm, stat, utimes, writeFile } from "node:fs/promises";
import { dirname, isAbsolute, join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as delay } from "node:timers/promises";
import { stripVTControlCharacters } from "node:util";
import envPaths from "env-paths";
import { interruptible, readErrorCode } from "../failure.ts";
import type { Artifact, Engine, Module } from "./engines.ts";
import { isAlive } from "./lease.ts";
import { findTools } from "./tools.ts";

/** How a slow step reports its progress, and how it is cancelled. */
export interface Progress {
  onProgress?: ((message: string) => void) | undefined;
  signal?: AbortSignal | undefined;
}

export interface Installation {
  java: string;
  home: string;
}

/**
 * Where Searchpad keeps its data unless `--data` says otherwise, or its cache of engines.
 * The XDG variables count on every platform, so one setting isolates a run anywhere.
 */
export function findUserFolder(kind: "data" | "cache"): string {
  const base = process.env[kind === "data" ? "XDG_DATA_HOME" : "XDG_CACHE_HOME"];
  return base && isAbsolute(base) ? join(base, "searchpad") : envPaths("searchpad", { suffix: "" })[kind];
}

/** Finds Java and the engine's home, which it installs first if the cache lacks it. */
export async function install(engine: Engine, progress: Progress): Promise<Installation> {
  const home = findHome(engine);
  const { java, maven } = await findTools({ needsMaven: !existsSync(home) });
  if (maven === undefined || existsSync(home)) return { java, home };

  // Whichever command this is, Ctrl+C first removes the draft and the lock.
  await interruptible((interrupted) => {
    const signal = AbortSignal.any([interrupted, ...(progress.signal ? [progress.signal] : [])]);
    return download(engine, maven, home, { ...progress, signal });
  });
  return { java, home };
}

async function download(engine: Engine, maven: string, home: string, progress: Progress): Promise<void> {
  const enginesFolder = dirname(home);
  await mkdir(enginesFolder, { recursive: true });
  await withLock(join(enginesFolder, "install.lock"), progress, async () => {
    if (existsSync(home)) return;
    progress.onProgress?.(
      `Downloading ${engine.title} ${engine.version} into ${enginesFolder} (first use only)`,
    );
    await removeAbandonedDrafts(enginesFolder);
    const draft = await mkdtemp(join(enginesFolder, `draft-${process.pid}-`));
    try {
      await downloadJars(engine, maven, draft, progress);
      await layOut(engine, draft);
      await rename(draft, home).catch((error: unknown) => {
        // The rename is atomic. If another command installed the same engine first, its copy is used.
        if (!existsSync(home)) throw error;
      });
    } finally {
      await rm(draft, { recursive: true, force: true });
    }
  });
}

/** The folder's name has a hash of the recipe, so that a changed recipe is installed afresh. */
function findHome(engine: Engine): string {
  const recipe = createHash("sha256")
    .update(JSON.stringify(engine))
    .update(readLauncher(engine))
    .digest("hex");
  return join(findUserFolder("cache"), "engines", `${engine.name}-${engine.version}-${recipe.slice(0, 12)}`);
}

function readLauncher(engine: Engine): string {
  const source = readFileSync(join(import.meta.dirname, "Engine.java"), "utf8");
  return source.replaceAll("import org.opensearch.", `import ${engine.classPrefix}.`);
}

async function layOut(engine: Engine, home: string): Promise<void> {
  for (const module of engine.modules) {
    const folder = join(home, "modules", module.name);
    await mkdir(folder, { recursive: true });
    await writeFile(join(folder, "plugin-descriptor.properties"), formatDescriptor(engine, module));
    for (const { name, version } of module.artifacts) {
      const jar = `${name}-${version}.jar`;
      await rename(join(home, "lib", jar), join(folder, jar));
    }
  }
  await mkdir(join(home, "plugins"));
  await writeFile(join(home, "Engine.java"), readLauncher(engine));
}

function formatDescriptor(engine: Engine, module: Module): string {
  return `name=${module.name}
description=${module.name}
version=${engine.version}
${engine.name}.version=${engine.version}
java.version=11
classname=${module.className}
extended.plugins=${module.extendsPainless ? "lang-painless" : ""}
`;
}

async function removeAbandonedDrafts(enginesFolder: string): Promise<void> {
  for (const name of await readdir(enginesFolder)) {
    const owner = /^draft-(\d+)-/.exec(name)?.[1];
    if (owner && !isAlive(Number(owner)))
      await rm(join(enginesFolder, name), { recursive: true, force: true });
  }
}

const HEARTBEAT_INTERVAL = 2_000;
const LOCK_TIMEOUT = 30_000;

/**
 * Runs `work` while no other command does, because two Maven runs can corrupt each other's downloads in the local
 * repository. The lock is advisory: an install is complete or absent even if two commands get past it.
 */
async function withLock(lock: string, progress: Progress, work: () => Promise<void>): Promise<void> {
  let announced = false;
  while (!(await takeLock(lock))) {
    if (await isAbandoned(lock)) await rm(lock, { force: true });
    else if (!announced) {
      progress.onProgress?.("Waiting for another searchpad command to finish its download");
      announced = true;
    }
    await delay(100, undefined, { signal: progress.signal });
  }
  const heartbeat = setInterval(() => {
    utimes(lock, new Date(), new Date()).catch(() => clearInterval(heartbeat));
  }, HEARTBEAT_INTERVAL);
  try {
    await work();
  } finally {
    clearInterval(heartbeat);
    await rm(lock, { force: true });
  }
}

async function takeLock(lock: string): Promise<boolean> {
  try {
    await writeFile(lock, String(process.pid), { flag: "wx" });
    return true;
  } catch (error) {
    if (readErrorCode(error) === "EEXIST") return false;
    throw error;
  }
}

async function isAbandoned(lock: string): Promise<boolean> {
  try {
    const holder = Number(await readFile(lock, "utf8"));
    const { mtimeMs } = await stat(lock);
    return (holder > 0 && !isAlive(holder)) || Date.now() - mtimeMs > LOCK_TIMEOUT;
  } catch (error) {
    if (readErrorCode(error) === "ENOENT") return false;
    throw error;
  }
}

const MAVEN_ARGUMENTS = [
  "--batch-mode",
  "--strict-checksums",
  "org.apache.maven.plugins:maven-dependency-plugin:3.8.1:copy-dependencies",
  "-DincludeScope=runtime",
  "-DoutputDirectory=lib",
];
const REPORT_INTERVAL = 3_000;

/** Has Maven put the engine's jars, and all that they need, into `folder`/lib. */
async function downloadJars(
  engine: Engine,
  maven: string,
  folder: string,
  { onProgress, signal }: Progress,
): Promise<void> {
  await writeFile(join(folder, "pom.xml"), formatPom(engine));
  signal?.throwIfAborted();
  const command = [join(import.meta.dirname, "tether.js"), maven, ...MAVEN_ARGUMENTS];
  const tether = spawn(process.execPath, command, { cwd: folder, detached: true, windowsHide: true });
  const lines: string[] = [];
  for (const input of [tether.stdout, tether.stderr]) {
    createInterface({ input }).on("line", (line) => lines.push(stripVTControlCharacters(line)));
  }
  const reporter = setInterval(() => {
    const files = lines.filter((line) => line.includes("Downloaded from")).length;
    if (files > 0) onProgress?.(`Downloading ${engine.title} ${engine.version}: ${files} files so far`);
  }, REPORT_INTERVAL);
  const abandon = (): void => void tether.stdin.destroy();
  signal?.addEventListener("abort", abandon);
  try {
    const [code] = await once(tether, "close");
    signal?.throwIfAborted();
    if (code !== 0) throw new Error(describeMavenError(engine, lines));
  } finally {
    clearInterval(reporter);
    signal?.removeEventListener("abort", abandon);
  }
}

function describeMavenError(engine: Engine, lines: string[]): string {
  const firstError = lines.find((line) => line.startsWith("[ERROR]"));
  return [
    `Maven could not download ${engine.title} ${engine.version}:`,
    firstError ?? lines.filter(Boolean).slice(-5).join("\n"),
    "Check the network, and any proxy or mirror in ~/.m2/settings.xml. Or use a cluster of your own with --es URL.",
  ].join("\n");
}

function formatPom(engine: Engine): string {
  const artifacts = [...engine.libraries, ...engine.modules.flatMap((module) => module.artifacts)];
  return `<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  ${formatCoordinates({ group: "searchpad", name: "sandbox", version: "1" })}
  <dependencies>
    ${artifacts.map((artifact) => `<dependency>${formatCoordinates(artifact)}</dependency>`).join("\n    ")}
  </dependencies>
</project>
`;
}

function formatCoordinates({ group, name, version }: Artifact): string {
  return `<groupId>${group}</groupId><artifactId>${name}</artifactId><version>${version}</version>`;
}
