import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { mkdir, mkdtemp, readdir, rename, rm, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { cacheFolder } from "../folders.ts";
import { interruptible } from "../interruption.ts";
import type { Engine, Module } from "./engines.ts";
import { inTurn } from "./install-turn.ts";
import { isAlive } from "./liveness.ts";
import { downloadJars } from "./maven.ts";
import type { Progress } from "./progress.ts";
import { findTools } from "./tools.ts";

export interface Installation {
  java: string;
  home: string;
}

/** Finds Java and the engine's home, which it installs first if the cache lacks it. */
export async function install(engine: Engine, progress: Progress): Promise<Installation> {
  const home = homeOf(engine);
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
  const shelf = dirname(home);
  await mkdir(shelf, { recursive: true });
  await inTurn(join(shelf, "install.lock"), progress, async () => {
    if (existsSync(home)) return;
    progress.onProgress?.(`Downloading ${engine.title} ${engine.version} into ${shelf} (first use only)`);
    await removeAbandonedDrafts(shelf);
    const draft = await mkdtemp(join(shelf, `draft-${process.pid}-`));
    try {
      await downloadJars(engine, maven, draft, progress);
      await layOut(engine, draft);
      await publish(draft, home);
    } finally {
      await rm(draft, { recursive: true, force: true });
    }
  });
}

/** Named after the recipe, so that a changed recipe never meets an older one's files. */
function homeOf(engine: Engine): string {
  const recipe = createHash("sha256").update(JSON.stringify(engine)).update(launcherOf(engine)).digest("hex");
  return join(cacheFolder(), "engines", `${engine.name}-${engine.version}-${recipe.slice(0, 12)}`);
}

function launcherOf(engine: Engine): string {
  const source = readFileSync(join(import.meta.dirname, "Engine.java"), "utf8");
  return source.replaceAll("import org.opensearch.", `import ${engine.classPrefix}.`);
}

async function layOut(engine: Engine, home: string): Promise<void> {
  for (const module of engine.modules) {
    const folder = join(home, "modules", module.name);
    await mkdir(folder, { recursive: true });
    await writeFile(join(folder, "plugin-descriptor.properties"), descriptorOf(engine, module));
    for (const { name, version } of module.artifacts) {
      const jar = `${name}-${version}.jar`;
      await rename(join(home, "lib", jar), join(folder, jar));
    }
  }
  await mkdir(join(home, "plugins"));
  await writeFile(join(home, "Engine.java"), launcherOf(engine));
}

function descriptorOf(engine: Engine, module: Module): string {
  return `name=${module.name}
description=${module.name}
version=${engine.version}
${engine.name}.version=${engine.version}
java.version=11
classname=${module.className}
extended.plugins=${module.extendsPainless ? "lang-painless" : ""}
`;
}

/** A home appears in one step. If another command's appeared first, it is as good as this one. */
async function publish(draft: string, home: string): Promise<void> {
  try {
    await rename(draft, home);
  } catch (error) {
    if (!existsSync(home)) throw error;
  }
}

async function removeAbandonedDrafts(shelf: string): Promise<void> {
  for (const name of await readdir(shelf)) {
    const owner = /^draft-(\d+)-/.exec(name)?.[1];
    if (owner && !isAlive(Number(owner))) await rm(join(shelf, name), { recursive: true, force: true });
  }
}
