import { onTestFinished } from "vitest";
import { type RecorderHandler, startRecorder } from "./recorder.ts";
import { startServer } from "./server.ts";

/** A server whose one host records what the page sends. Both close with the calling test. */
export async function startRecordedPage(handler?: RecorderHandler) {
  const recorder = await startRecorder(handler);
  const server = await startServer({ env: { ES_HOSTS: recorder.url } });
  onTestFinished(async () => {
    await recorder.close();
    await server.close();
  });
  // The page itself asks for the root, to name the engine, and for names to complete.
  const sent = () =>
    recorder.requests.filter(
      ({ url, headers }) => url !== "/" && headers["x-opaque-id"] !== "searchpad-autocomplete",
    );
  return { url: server.url, recorder, sent, paths: () => sent().map(({ url }) => url) };
}
