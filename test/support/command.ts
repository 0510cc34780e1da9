import { spawn, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { describe, onTestFinished, test } from "vitest";
import { type RecorderHandler, startRecorder } from "./recorder.ts";

export const bin = join(import.meta.dirname, "../../cli/bin.js");

interface Options {
  input?: string | Buffer;
  env?: Record<string, string | undefined>;
  cwd?: string;
  /** Comes before the command's own arguments: Node's flags, if any, and the bin. */
  entry?: string[];
}

/** Starts the built command, and kills it when the test ends. */
export function startSearchpad(parameters: string[], { input = "", env, cwd, entry = [bin] }: Options = {}) {
  const child = spawn(process.execPath, [...entry, ...parameters], { cwd, env: { ...process.env, ...env } });
  onTestFinished(() => void child.kill("SIGKILL"));
  const chunks: Buffer[] = [];
  let stderr = "";
  child.stdout.on("data", (chunk) => chunks.push(chunk));
  child.stderr.setEncoding("utf8").on("data", (text) => {
    stderr += text;
  });
  child.stdin.on("error", () => undefined).end(input);
  const closed = new Promise<[number | null, string | null]>((resolve) => {
    child.on("close", (code, signal) => resolve([code, signal]));
  });
  const finished = closed.then(([code, signal]) => {
    const bytes = Buffer.concat(chunks);
    return { code, signal, bytes, stdout: bytes.toString(), stderr };
  });
  return { child, finished, stderr: () => stderr };
}

export function searchpad(parameters: string[], options?: Options) {
  return startSearchpad(parameters, options).finished;
}

/** `searchpad run` on a text. */
export function runText(url: string, input: string | Buffer, ...flags: string[]) {
  return searchpad(["run", "-", "--es", url, ...flags], { input });
}

/** A folder with these files, all executable, which is removed when the test ends. */
export function folderWith(files: Record<string, string | Buffer> = {}) {
  const folder = mkdtempSync(join(tmpdir(), "searchpad-case-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 10 }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content, { mode: 0o755 });
  }
  return folder;
}

/** A recorder that closes when the test ends. */
export async function recorderForTest(handler?: RecorderHandler) {
  const recorder = await startRecorder(handler);
  onTestFinished(() => recorder.close());
  return { ...recorder, paths: () => recorder.requests.map((request) => request.url) };
}

/** Declares tests that need a program. If `obstacle` says why they cannot run, they skip loudly, or fail in CI. */
export function describeUnless(obstacle: string | undefined, title: string, declare: () => void) {
  if (obstacle === undefined) {
    describe(title, declare);
  } else if (process.env.CI) {
    test(title, () => {
      throw new Error(obstacle);
    });
  } else {
    process.stderr.write(`\nSKIPPED: ${title}\n${obstacle}\n`);
    describe.skip(title, declare);
  }
}

export function describeWithProgram(program: string, declare: () => void) {
  const isMissing = spawnSync(program, ["--version"]).error !== undefined;
  describeUnless(
    isMissing ? `These tests need ${program} on the PATH.` : undefined,
    `with ${program}`,
    declare,
  );
}
