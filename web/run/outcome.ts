/** Makes the outcome of a response, live or recorded, and describes any outcome. It loads with the first result. */

import { signal } from "@preact/signals";
import type { Api } from "../../core/api/api.ts";
import { parseTarget } from "../../core/api/router.ts";
import { parse } from "../../core/language/parser.ts";
import { listRequests } from "../../core/language/requests.ts";
import { toWire } from "../../core/language/wire.ts";
import type { FailedItem } from "../../core/run/failed-items.ts";
import { Judge, type RecordedRequest, type SentRequest, type Verdict } from "../../core/run/judge.ts";
import type { BodyReader } from "../../core/run/runner.ts";
import { createBody, HEAD_BYTES } from "../api/body.ts";
import { decodeBody } from "../api/body-text.ts";
import type { ClusterResponse } from "../api/proxy.ts";
import { type Outcome, type RecordedResponse, type Responded, type Result, TITLE_LENGTH } from "./results.ts";

/** Gives the judge as much of a body as it needs. The page can draw and take input meanwhile. */
export async function feedJudge(
  judge: BodyReader,
  response: ClusterResponse,
  signal?: AbortSignal,
): Promise<void> {
  if (response.bytes.size <= HEAD_BYTES || !judge.needsMore) return judge.write(response.head);
  for await (const text of decodeBody(response, { isLenient: true, signal })) {
    judge.write(text);
    if (!judge.needsMore) return;
  }
}

export function toResponded(
  sent: SentRequest | RecordedRequest,
  response: ClusterResponse,
  verdict: Verdict,
  api: Api,
): Responded {
  const { path, isKibana, body = "" } = sent.request;
  const request = { path, isKibana, body: "text" in sent ? body : undefined, match: api.match(sent.request) };

  async function readFailedItems(skip: number, signal: AbortSignal): Promise<FailedItem[]> {
    const judge = new Judge(sent, response, { api, skip });
    await feedJudge(judge, response, signal);
    return judge.verdict(true).items?.listed ?? [];
  }

  // The function holds on to all that was sent, so it is kept only if there are failed items.
  return {
    state: "responded",
    response,
    verdict,
    request,
    readFailedItems: verdict.items && readFailedItems,
  };
}

/** A share's response, with its request's text and variables if those are known. */
export type Recording = RecordedResponse & Partial<Pick<Result, "text" | "variables">>;

export async function readRecording(recording: Recording, api: Api): Promise<Result> {
  const { line, method = "", path = "", body, variables } = recording;
  const title = `${method} ${path}`.trim() || "Response";
  const response: ClusterResponse = {
    status: recording.status,
    statusText: recording.statusText ?? "",
    contentType: recording.contentType ?? (/^\s*[{[]/.test(body) ? "application/json" : "text/plain"),
    warnings: recording.warnings ?? [],
    ...createBody(recording.encoding ? decodeBase64(body) : new TextEncoder().encode(body)),
    milliseconds: recording.milliseconds ?? 0,
    complete: !recording.truncated,
  };
  const request = { method: method.toUpperCase(), ...parseTarget(path), headers: {}, body: undefined };
  const sent = compileRecording(recording, api) ?? { request, mayWrite: false };
  const judge = new Judge(sent, response, { api });
  await feedJudge(judge, response);
  // A share may hold only the start of a body, which does not mean that the request failed.
  const responded = toResponded(sent, response, judge.verdict(true), api);
  // The path is as typed, so it may have variables or a comment, and a long one is cut.
  const isPathKnown = /^[^\s$]+$/.test(path) && title.length < TITLE_LENGTH;
  const outcome = signal<Outcome>({
    ...responded,
    request: isPathKnown ? responded.request : undefined,
    recorded: { at: recording.recordedAt },
  });
  return { title, text: recording.text ?? title, variables, line, outcome };
}

/** With the request's text, errors and failed items can point at their lines. */
function compileRecording({ text = "", variables }: Recording, api: Api): SentRequest | undefined {
  const [node] = listRequests(parse(text));
  const request = node && toWire(text, node, { api, variables }).request;
  return request && { text, node, context: { variables }, request, mayWrite: false };
}

/** Anyone can write a share, so a body that is not the base64 it claims to be is shown as it stands. */
function decodeBase64(body: string): Uint8Array<ArrayBuffer> {
  try {
    return Uint8Array.from(atob(body), (character) => character.charCodeAt(0));
  } catch {
    return new TextEncoder().encode(body);
  }
}

type Tone = "neutral" | "success" | "warning" | "danger";

const WITHOUT_RESPONSE = {
  queued: { label: "Queued", tone: "neutral" },
  sending: { label: "Sending", tone: "neutral" },
  invalid: { label: "Not sent", tone: "danger" },
  skipped: { label: "Skipped", tone: "neutral" },
  cancelled: { label: "Cancelled", tone: "warning" },
  failed: { label: "Failed", tone: "danger" },
} as const;

/** The words and the colour of an outcome, in the response pane and in History. */
export function describeOutcome(outcome: Outcome): { label: string; tone: Tone } {
  if (outcome.state === "sending" && outcome.incoming) return { label: "Receiving", tone: "neutral" };
  if (outcome.state === "failed" && outcome.isRefused) return { label: "Refused", tone: "danger" };
  if (outcome.state === "failed" && outcome.isInDoubt) return { label: "Outcome unknown", tone: "danger" };
  if (outcome.state === "cancelled" && outcome.because !== "cancelled") {
    return { label: "Outcome unknown", tone: "warning" };
  }
  if (outcome.state !== "responded") return WITHOUT_RESPONSE[outcome.state];
  const { response, verdict, recorded } = outcome;
  const { status, complete } = response;
  if (!complete && !recorded) return { label: "Cut off", tone: "danger" };
  const label = `${status} ${verdict.label ? `· ${verdict.label}` : response.statusText}`.trim();
  if (status >= 300 && status < 400) return { label, tone: "warning" };
  if (status >= 400 || verdict.kind === "failed") return { label, tone: "danger" };
  const isClean = verdict.kind === "ok" && complete && response.warnings.length === 0;
  return { label, tone: isClean ? "success" : "warning" };
}
