import { describeError } from "../../../core/text/wording.ts";
import type { Sources } from "./allowed.ts";
import { PassingFailure } from "./passing-failure.ts";
import { fetchText } from "./remote.ts";

export interface RemoteOrder {
  url: string;
  sources: Sources;
}

export type RemoteOutcome = { text: string } | { failure: string; mayPass: boolean };

addEventListener("message", async ({ data }: MessageEvent<RemoteOrder>) => {
  const outcome: RemoteOutcome = await fetchText(new URL(data.url), data.sources).then(
    (text) => ({ text }),
    (error: unknown) => ({ failure: describeError(error), mayPass: error instanceof PassingFailure }),
  );
  postMessage(outcome);
});
