#!/usr/bin/env node
// This file must run on any Node, so that it can hand over to the pinned one or say what is wrong.
import { spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { constants } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

const OLDEST_NODE = "22.19";
/** Enough to print the usage or the version, which are not worth the start of a second Node. */
const OLDEST_NODE_FOR_USAGE = "20";
const ASKS_FOR_USAGE = /^(help( \w+)?|(\w+ )?(--help|-h)|--version|-V)$/;
const main = new URL("../dist/cli/main.js", import.meta.url);

function fail(message) {
  console.error(`searchpad: ${message}`);
  process.exit(2);
}

function pinnedNode() {
  const require = createRequire(import.meta.url);
  try {
    const manifest = require.resolve("node/package.json");
    const program = join(dirname(manifest), require(manifest).bin.node);
    return existsSync(program) ? program : undefined;
  } catch {
    return undefined;
  }
}

function handOver() {
  const advice = `This is Node ${process.versions.node}, and Searchpad needs ${OLDEST_NODE} or later. Its own copy of Node is not installed, as happens with --ignore-scripts or --omit=optional. Install Searchpad again without those, or upgrade Node.`;
  const node = pinnedNode();
  if (!node) fail(advice);
  // The channel carries nothing. It closes when this process dies, and the child then ends too.
  const child = spawn(node, [fileURLToPath(main), ...process.argv.slice(2)], {
    stdio: ["inherit", "inherit", "inherit", "ipc"],
  });
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => child.kill(signal));
  child.on("error", () => fail(advice));
  child.on("exit", (code, signal) => {
    if (!signal) process.exit(code);
    process.exitCode = 128 + constants.signals[signal];
    process.removeAllListeners(signal);
    process.kill(process.pid, signal);
  });
}

if (!existsSync(main)) fail("Searchpad is not built. Run npm run build in its folder.");
const oldest = ASKS_FOR_USAGE.test(process.argv.slice(2).join(" ")) ? OLDEST_NODE_FOR_USAGE : OLDEST_NODE;
const isTooOld = process.versions.node.localeCompare(oldest, "en", { numeric: true }) < 0;
if (isTooOld) handOver();
else import(main.href);
