import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { stripVTControlCharacters } from "node:util";
import type { Artifact, Engine } from "./engines.ts";
import type { Progress } from "./progress.ts";

const PARAMETERS = [
  "--batch-mode",
  "--strict-checksums",
  "org.apache.maven.plugins:maven-dependency-plugin:3.8.1:copy-dependencies",
  "-DincludeScope=runtime",
  "-DoutputDirectory=lib",
];
const REPORT_INTERVAL = 3_000;

/** Has Maven put the engine's jars, and all that they need, into `folder`/lib. */
export async function downloadJars(
  engine: Engine,
  maven: string,
  folder: string,
  { onProgress, signal }: Progress,
): Promise<void> {
  await writeFile(join(folder, "pom.xml"), pomOf(engine));
  signal?.throwIfAborted();
  const tether = spawn(process.execPath, [join(import.meta.dirname, "tether.js"), maven, ...PARAMETERS], {
    cwd: folder,
    detached: true,
    windowsHide: true,
  });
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
    if (code !== 0) throw new Error(explain(engine, lines));
  } finally {
    clearInterval(reporter);
    signal?.removeEventListener("abort", abandon);
  }
}

function explain(engine: Engine, lines: string[]): string {
  const firstError = lines.find((line) => line.startsWith("[ERROR]"));
  return [
    `Maven could not download ${engine.title} ${engine.version}:`,
    firstError ?? lines.filter(Boolean).slice(-5).join("\n"),
    "Check the network, and any proxy or mirror in ~/.m2/settings.xml. Or use a cluster of your own with --es URL.",
  ].join("\n");
}

function pomOf(engine: Engine): string {
  const artifacts = [...engine.libraries, ...engine.modules.flatMap((module) => module.artifacts)];
  return `<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  ${coordinatesOf({ group: "searchpad", name: "sandbox", version: "1" })}
  <dependencies>
    ${artifacts.map((artifact) => `<dependency>${coordinatesOf(artifact)}</dependency>`).join("\n    ")}
  </dependencies>
</project>
`;
}

function coordinatesOf({ group, name, version }: Artifact): string {
  return `<groupId>${group}</groupId><artifactId>${name}</artifactId><version>${version}</version>`;
}
