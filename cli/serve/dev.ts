import { spawnSync } from "node:child_process";
import { join, sep } from "node:path";
import { createServer } from "vite";
import { startLocalServer } from "./serve.ts";

// `npm run dev`: Vite serves the page and updates it in place; the Worker is rebuilt when its sources change.

const root = join(import.meta.dirname, "../..");
const workerSources = ["worker", "core", "definitions"].map((folder) => join(root, folder, sep));
const generated = join(root, "definitions/generated");

function buildWorker(): boolean {
  return ["definitions/generate.ts", "worker/build.ts"].every(
    (script) => spawnSync(process.execPath, [script], { cwd: root, stdio: "inherit" }).status === 0,
  );
}

if (!buildWorker()) process.exit(1);
const worker = await startLocalServer({ es: [], port: 0, sandbox: "opensearch" });

const page = await createServer({
  root: join(root, "web"),
  clearScreen: false,
  server: {
    host: "127.0.0.1",
    cors: false,
    // The page's own modules in web/api/ are also asked for under /api/.
    proxy: { "^/api/(?![^?]*\\.tsx?(\\?|$))|^/s/.*\\.txt": { target: worker.url } },
  },
});
await page.listen();
page.printUrls();
worker.startSandbox();

let rebuilding: NodeJS.Timeout | undefined;
page.watcher.add(workerSources).on("all", (event, file) => {
  if (event !== "change" || file.startsWith(generated)) return;
  if (!workerSources.some((folder) => file.startsWith(folder))) return;
  clearTimeout(rebuilding);
  rebuilding = setTimeout(() => {
    if (buildWorker()) worker.reload().then(() => console.log("Reloaded the Worker"), console.error);
  }, 100);
});
