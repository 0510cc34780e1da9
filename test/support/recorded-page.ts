import { beforeAll } from "vitest";
import { recordedHost } from "./proxy.ts";
import { type RecordedRequest, type RecorderHandler, startRecorder } from "./recorder.ts";
import { startServer } from "./server.ts";

/** The page itself asks for the root, to name the engine, and for the cluster's health. */
export function isPagesOwn(url: string): boolean {
  return url === "/" || url === "/_cluster/health?local=true&filter_path=status";
}

/** A server whose one host records what the page sends. Both close with the calling test. */
export async function startRecordedPage(handler?: RecorderHandler) {
  const { recorder, server } = await recordedHost({}, handler);
  const sent = () =>
    recorder.requests.filter(
      ({ url, headers }) => !isPagesOwn(url) && headers["x-opaque-id"] !== "searchpad-autocomplete",
    );
  return { url: server.url, recorder, sent, paths: () => sent().map(({ url }) => url) };
}

/** One such server for the calling file or suite. Its fields are known inside tests, not while they are declared. */
export function useRecordedPage(handler?: RecorderHandler) {
  const served = { url: "", requests: [] as RecordedRequest[] };
  beforeAll(async () => {
    const recorder = await startRecorder(handler);
    const server = await startServer({ env: { ES_HOSTS: recorder.url } });
    Object.assign(served, { url: server.url, requests: recorder.requests });
    return () => Promise.all([server.close(), recorder.close()]);
  });
  return served;
}
