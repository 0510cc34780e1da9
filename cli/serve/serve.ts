import open from "open";
import { type ServerOptions, startLocalServer } from "./local-server.ts";

export interface ServeOptions extends ServerOptions {
  open: boolean;
}

/** Resolves once the page is up. The server then runs until the process is told to stop. */
export async function serve(options: ServeOptions): Promise<void> {
  const server = await startLocalServer(options);
  console.log(`Searchpad is at ${server.url} (Ctrl+C stops it)`);
  server.startSandbox();
  if (!options.open) return;
  await open(server.url).catch(() =>
    console.error("No browser could be opened. Open that address yourself."),
  );
}
