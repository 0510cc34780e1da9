import { isAllowed, type Sources } from "./allowed.ts";
import { PassingFailure } from "./passing-failure.ts";
import { fetchText } from "./remote.ts";
import type { RemoteOrder, RemoteOutcome } from "./remote-thread.ts";

/**
 * The text of a linked file. The deployed page is a static file, so its Content-Security-Policy cannot name
 * LOAD_FROM_ORIGINS. A thread obeys the policy of its own script, which the Worker serves with those origins.
 */
export async function fetchRemoteFile(url: URL, sources: Sources): Promise<string> {
  if (sources.extraPrefixes.length === 0 || !isAllowed(url, sources)) return fetchText(url, sources);
  const thread = new Worker(new URL("./remote-thread.ts", import.meta.url), { type: "module" });
  const outcome = await new Promise<RemoteOutcome | undefined>((resolve) => {
    thread.onmessage = ({ data }: MessageEvent<RemoteOutcome>) => resolve(data);
    thread.onerror = (event) => {
      event.preventDefault();
      resolve(undefined);
    };
    thread.postMessage({ url: url.href, sources } satisfies RemoteOrder);
  }).finally(() => thread.terminate());

  if (outcome && "text" in outcome) return outcome.text;
  if (outcome) throw outcome.mayPass ? new PassingFailure(outcome.failure) : new Error(outcome.failure);
  // The page's own policy covers the built-in sources.
  if (isAllowed(url, { ...sources, extraPrefixes: [] })) return fetchText(url, sources);
  throw new PassingFailure(
    "This link did not open: the Searchpad server did not send the script that reads it. Reload the page.",
  );
}
