import { beforeAll, onTestFinished } from "vitest";
import { type RecordedRequest, type RecorderHandler, respondEmptyObject, startRecorder } from "./recorder.ts";
import { startServer } from "./server.ts";

/** The page itself asks for the root, to name the engine, and for the cluster's health. */
export function isPagesOwn(url: string): boolean {
  return url === "/" || url === "/_cluster/health?local=true&filter_path=status";
}

async function startRecordedServer() {
  const current = { handler: respondEmptyObject };
  const recorder = await startRecorder((request, response) => current.handler(request, response));
  const server = await startServer({ env: { ES_HOSTS: recorder.url } });
  return { url: server.url, recorder, current };
}

/** The servers that tests have finished with, oldest first. They end with this process. */
const idleServers: Awaited<ReturnType<typeof startRecordedServer>>[] = [];

async function borrowServer(handler = respondEmptyObject) {
  // The newest server is left to rest, because the last requests of a closed page may still be passing through it.
  const server = idleServers.length > 1 ? idleServers.shift()! : await startRecordedServer();
  const { url, requests, dropConnections } = server.recorder;
  requests.length = 0;
  server.current.handler = handler;
  function release() {
    server.current.handler = respondEmptyObject;
    dropConnections();
    idleServers.push(server);
  }
  return { url: server.url, recorder: { url, requests }, release };
}

/** A server whose one host records what the page sends during the calling test. */
export async function startRecordedPage(handler?: RecorderHandler) {
  const { url, recorder, release } = await borrowServer(handler);
  onTestFinished(release);
  const sent = () =>
    recorder.requests.filter(
      ({ url, headers }) => !isPagesOwn(url) && headers["x-opaque-id"] !== "searchpad-autocomplete",
    );
  return { url, recorder, sent, paths: () => sent().map(({ url }) => url) };
}

/** One such server for the calling file or suite. Its fields are known inside tests, not while they are declared. */
export function useRecordedPage(handler?: RecorderHandler) {
  const served = { url: "", requests: [] as RecordedRequest[] };
  beforeAll(async () => {
    const { url, recorder, release } = await borrowServer(handler);
    Object.assign(served, { url, requests: recorder.requests });
    return release;
  });
  return served;
}
