import { type ChildProcess, spawn } from "node:child_process";
import { subscribe } from "node:diagnostics_channel";
import { basename } from "node:path";

let isWatching = false;

/**
 * Miniflare stops workerd from exit handlers, which do not run when this process is killed outright. So each
 * workerd gets a shell that waits on a pipe from this process: the pipe closes however this process ends.
 * Windows needs none, as it ends a Node process's children with it.
 */
export function tieWorkerdToThisProcess(): void {
  if (isWatching || process.platform === "win32") return;
  isWatching = true;
  subscribe("child_process", (message) => {
    const child = (message as { process: ChildProcess }).process;
    child.once("spawn", () => {
      if (basename(child.spawnfile).startsWith("workerd")) watch(child);
    });
  });
}

function watch(workerd: ChildProcess): void {
  const script = 'read -r line; kill -9 "$1"';
  const watchdog = spawn("/bin/sh", ["-c", script, "searchpad-watchdog", String(workerd.pid)], {
    stdio: ["pipe", "ignore", "ignore"],
    detached: true,
  });
  watchdog.on("error", () =>
    console.error("Without /bin/sh, workerd will outlive a forced kill of searchpad."),
  );
  // Its number may be given to another process once it has ended.
  workerd.once("exit", () => watchdog.kill("SIGKILL"));
}
