import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { basename, extname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { peer } from "./peers.ts";

const PAGE = `<!doctype html>
<meta charset="utf-8">
<title>Monaco</title>
<link rel="icon" href="data:,">
<script type="module" src="/page.js"></script>
<link rel="stylesheet" href="/page.css">
<body style="margin: 0"><div id="editor" style="height: 100vh"></div>`;

// The editor with its own features, such as folding, search and suggestions, and no language but JSON.
const SCRIPT = `
import * as monaco from "./editor.js";
import "./features/register.all.js";
import "./languages/features/json/register.js";

window.MonacoEnvironment = {
  getWorker: (_, label) => new Worker(label === "json" ? "/json.worker.js" : "/editor.worker.js", { type: "module" }),
};
window.monaco = monaco;
window.editor = monaco.editor.create(document.getElementById("editor"), {
  language: "json",
  minimap: { enabled: false },
});
window.editor.focus();`;

const TYPES: Record<string, string> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".ttf": "font/ttf",
};

/** The page's files by name, minified and gzipped. */
async function buildFiles(): Promise<Map<string, Buffer>> {
  const sources = join(peer("monaco-editor"), "esm/vs");
  const options = { bundle: true, minify: true, format: "esm", outdir: "out", write: false } as const;
  const builds = await Promise.all([
    build({
      ...options,
      stdin: { contents: SCRIPT, resolveDir: sources },
      entryNames: "page",
      splitting: true,
      loader: { ".ttf": "file" },
    }),
    build({
      ...options,
      entryPoints: ["editor/editor.worker.js", "languages/features/json/json.worker.js"],
      absWorkingDir: sources,
      entryNames: "[name]",
    }),
  ]);
  const files = new Map([["index.html", gzipSync(PAGE)]]);
  for (const { path, contents } of builds.flatMap(({ outputFiles }) => outputFiles)) {
    files.set(basename(path), gzipSync(contents));
  }
  return files;
}

/**
 * Serves a bare page on loopback: one empty, focused Monaco editor for JSON that fills the window. The page
 * has the editor in `window.editor`, and Monaco's API in `window.monaco`. `url` has no trailing slash.
 */
export async function startMonaco(): Promise<{ url: string; close: () => void }> {
  const files = await buildFiles();
  const server = createServer((request, response) => {
    const name = request.url?.slice(1) || "index.html";
    const body = files.get(name);
    if (body) response.writeHead(200, { "content-type": TYPES[extname(name)], "content-encoding": "gzip" });
    else response.writeHead(404);
    response.end(body);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    close: () => server.close().closeAllConnections(),
  };
}
