// `npm run check:install`: installs the package as a user would, from its tarball and from a git URL, and
// tries each part of it there. It needs the npm registry and git, and for the sandbox a JDK and Maven.
// With `--built` it packs `dist/` as it is. The install from git still builds from a clean checkout.
import assert from "node:assert/strict";
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { findTools } from "../../cli/sandbox/tools.ts";
import { checkFileCommands, checkRun, checkSandbox, checkServe, checkUsage } from "./commands.ts";
import { checkLibrary, checkTypes } from "./library.ts";
import { commitCheckout, installOldestNode, packCheckout } from "./packages.ts";
import { endPrograms, Project } from "./project.ts";

const scratch = mkdtempSync(join(tmpdir(), "searchpad-install-"));

/** The projects share one copy of the sandbox's engine, which the first of them installs. */
function projectNamed(name: string): Project {
  const folder = join(scratch, name);
  return new Project(folder, { XDG_DATA_HOME: join(folder, "data"), XDG_CACHE_HOME: join(scratch, "cache") });
}

async function cleanUp(): Promise<void> {
  await endPrograms();
  rmSync(scratch, { recursive: true, force: true, maxRetries: 10 });
}

async function step<Result>(title: string, work: () => Promise<Result>): Promise<Result> {
  process.stdout.write(`${title}… `);
  const start = performance.now();
  const result = await work();
  console.log(`ok (${((performance.now() - start) / 1000).toFixed(1)} s)`);
  return result;
}

async function hasSandboxTools(): Promise<boolean> {
  try {
    await findTools({ needsMaven: true });
    return true;
  } catch (error) {
    if (process.env.CI) throw error;
    console.error(`SKIPPED: the sandbox and searchpad test\n${error}`);
    return false;
  }
}

async function checkOnNode(project: Project): Promise<void> {
  const version = (await project.succeed("node", ["--version"])).trim();
  await step(`  Node ${version}: usage, lint, fmt, link, run, serve, the library`, async () => {
    await checkUsage(project);
    await checkFileCommands(project);
    await checkRun(project);
    await checkServe(project);
    await checkLibrary(project);
  });
}

/** Gives the names of the files that were installed. */
async function checkInstall(name: string, source: string, oldestNode: string): Promise<string[]> {
  const project = projectNamed(name);
  await step(`Install from ${source}`, () => project.install(source));
  await checkOnNode(project);
  await checkOnNode(project.withNodeIn(oldestNode));
  await checkOnNode(project.withNodeIn(project.programs));
  await step("  The library's types", () => checkTypes(project));
  if (await hasSandboxTools()) await step("  The sandbox and searchpad test", () => checkSandbox(project));
  return readdirSync(join(project.folder, "node_modules/searchpad"), { recursive: true }).map(String).sort();
}

async function checkGlobalInstall(tarball: string): Promise<void> {
  const project = projectNamed("global");
  await project.installGlobally(tarball);
  await checkUsage(project);
  await checkServe(project);
}

for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) {
  process.on(signal, () => void cleanUp().then(() => process.exit(1)));
}

try {
  const tarball = await step("Pack", () =>
    packCheckout(join(scratch, "pack"), process.argv.includes("--built")),
  );
  const gitUrl = await step("Commit to a new repository", () => commitCheckout(join(scratch, "repository")));
  const oldestNode = await step("Get the oldest Node", () => installOldestNode(join(scratch, "oldest")));
  const packed = await checkInstall("from tarball", tarball, oldestNode);
  const cloned = await checkInstall("from git", gitUrl, oldestNode);
  await step("Install globally: usage, serve", () => checkGlobalInstall(tarball));
  assert.deepEqual(packed, cloned, "The tarball and a clean build hold different files.");
} finally {
  await cleanUp();
}
