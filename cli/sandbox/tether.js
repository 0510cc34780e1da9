// Usage: node tether.js PROGRAM ARGUMENT...
// Runs a program in the working directory until it ends or standard input closes, which it does
// however the parent dies. In that case the program is killed and the directory removed.
import { spawn, spawnSync } from "node:child_process";
import { rmSync } from "node:fs";

const [program, ...parameters] = process.argv.slice(2);
const folder = process.cwd();
const onWindows = process.platform === "win32";
const stdio = ["ignore", "inherit", "inherit"];
// Windows runs a .cmd file only through its shell. Elsewhere the program gets a process group to kill.
const child = onWindows
  ? spawn(`"${program}" ${parameters.join(" ")}`, { stdio, shell: true, windowsHide: true })
  : spawn(program, parameters, { stdio, detached: true });
let abandoned = false;

function abandon() {
  abandoned = true;
  if (onWindows) spawnSync("taskkill", ["/pid", String(child.pid), "/t", "/f"]);
  else process.kill(-child.pid, "SIGKILL");
}

process.stdin.on("close", abandon).resume();
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, abandon);

child.on("error", (error) => {
  console.error(error.message);
  process.exit(1);
});
child.on("exit", (code) => {
  if (abandoned) {
    process.chdir("..");
    rmSync(folder, { recursive: true, force: true });
  }
  process.exit(code ?? 1);
});
