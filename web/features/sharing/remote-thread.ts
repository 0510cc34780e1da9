import { describeError } from "../../../core/text/wording.ts";
import { RetryableError } from "./links.ts";
import { fetchText, type Sources } from "./remote.ts";

export interface RemoteRequest {
  url: string;
  sources: Sources;
}

export type RemoteResult = { text: string } | { failure: string; isRetryable: boolean };

addEventListener("message", async ({ data }: MessageEvent<RemoteRequest>) => {
  const result: RemoteResult = await fetchText(new URL(data.url), data.sources).then(
    (text) => ({ text }),
    (error: unknown) => ({ failure: describeError(error), isRetryable: error instanceof RetryableError }),
  );
  postMessage(result);
});
