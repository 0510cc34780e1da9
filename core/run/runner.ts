import type { SyntaxNode } from "@lezer/common";
import { type Api, mayWrite } from "../api/api.ts";
import type { Diagnostic } from "../language/diagnostic.ts";
import type { Source } from "../language/source.ts";
import { listReferences, readsResponse, type VariableValues } from "../language/variables.ts";
import { toWire, type WireRequest, type WireResult } from "../language/wire.ts";
import type { Expectations, JudgedResponse } from "./expectations.ts";
import { Judge, type SentRequest, type Verdict } from "./judge.ts";

/** One request to run. A front end may add fields of its own, and gets the same object back in each event. */
export interface Step {
  node: SyntaxNode;
  /** The request as it was typed. */
  text: string;
  /** From an event of an earlier run, to send exactly the same request again. */
  sent?: SentRequest | undefined;
  expected?: Expectations | undefined;
}

/** A response's body after it has been read. */
export interface ReceivedBody {
  /** False if the connection broke before the end. */
  isComplete: boolean;
  /** Decodes the whole body. It is called only for a request that has a `${body.…}`. */
  readText(): Promise<string> | string | undefined;
}

export type StopReason = "aborted" | "declined" | "failure" | "doubt" | "offline" | "signedOut";

/** Why a request got no response. */
export interface SendFailure {
  message: string;
  /** It was turned away, so the cluster never saw it. */
  isRefused?: boolean | undefined;
  /** It may write, and it may have reached the cluster. */
  isInDoubt?: boolean | undefined;
  /** Set if the later requests would fail in the same way. */
  stop?: "offline" | "signedOut" | undefined;
}

/** How a front end reaches a cluster. */
export interface Transport<S extends Step, Response extends JudgedResponse> {
  /** Sends the request once. It may resolve as soon as the status and headers have arrived. */
  send(sent: SentRequest, step: S): Promise<Response>;
  /**
   * Reads the body to its end, and writes its text to `judge` while that `needsMore`.
   * `isNeeded` says that the next request of this run will call `readText`.
   */
  read(response: Response, judge: BodyReader, isNeeded: boolean): Promise<ReceivedBody>;
  /** Explains an error that was thrown during a step. To end the run with the error, throw it again. */
  describeFailure(error: unknown, mayWrite: boolean): SendFailure;
}

export type BodyReader = Pick<Judge, "needsMore" | "write">;

export interface RunOptions<S extends Step> {
  /** The text that the steps' nodes were parsed from. */
  source: Source;
  api: Api;
  variables?: VariableValues | undefined;
  /** Replaces the compiler of the request language, for a dialect with references of its own. */
  compile?: ((step: S) => WireResult) | undefined;
  /** What the first request's `${body.…}` reads. */
  previous?: ReceivedBody | undefined;
  /** Whether a verdict of this kind stops the run. "failed" includes a request that is invalid or got no response. */
  stopsOn?: ((kind: "failed" | "partial") => boolean) | undefined;
  /**
   * Resolves to whether these requests may be sent. It is asked once about all that are known at the start,
   * and then about each request just before it is sent, so it should remember what it has approved.
   */
  approve?: ((requests: { step: S; request: WireRequest }[]) => Promise<boolean>) | undefined;
  /** After an abort nothing more is sent. The transport must end the request in flight itself. */
  signal?: AbortSignal | undefined;
}

/** How a step ended. Positions in diagnostics count from the start of the source. */
export type Outcome<Response> =
  | { state: "invalid"; diagnostics: Diagnostic[] }
  | { state: "skipped"; because: "aborted" | "declined" }
  /** The run was aborted after the request had left. */
  | { state: "cancelled"; mayWrite: boolean }
  | ({ state: "failed" } & SendFailure)
  | { state: "responded"; sent: SentRequest; response: Response; body: ReceivedBody; verdict: Verdict };

interface StepResult<Response> {
  /** It is there if the step had a "sending" event. */
  sent?: SentRequest | undefined;
  outcome: Outcome<Response>;
}

/** The run waits while a front end handles an event. */
export type RunEvent<S extends Step, Response> =
  /** The request is about to leave. Its diagnostics are all warnings. */
  | { type: "sending"; step: S; sent: SentRequest; diagnostics: Diagnostic[] }
  /** `send` has resolved, and the body has yet to be read. */
  | { type: "response"; step: S; sent: SentRequest; response: Response }
  | ({ type: "result"; step: S } & StepResult<Response>)
  /** The last event of a run that stops early. The steps in `skipped`, which may be none, have no result. */
  | { type: "stopped"; reason: StopReason; skipped: S[] };

interface Compiled {
  /** Missing if any of the diagnostics is an error. */
  sent?: SentRequest | undefined;
  diagnostics: Diagnostic[];
}

/** Whether the request reads the response before it. */
export function isChained({ text }: Pick<Step, "text">): boolean {
  return listReferences(text).some(({ name }) => readsResponse(name));
}

/** Sends the steps' requests one after another, and judges each response. */
export async function* runRequests<S extends Step, Response extends JudgedResponse>(
  steps: readonly S[],
  transport: Transport<S, Response>,
  options: RunOptions<S>,
): AsyncGenerator<RunEvent<S, Response>, void> {
  const { api, approve, signal } = options;
  const known = new Map<S, Compiled>();
  let { previous } = options;

  async function askToSend(compiled: Iterable<[S, Compiled]>): Promise<"aborted" | "declined" | undefined> {
    const requests = [...compiled].flatMap(([step, { sent }]) =>
      sent ? { step, request: sent.request } : [],
    );
    const isApproved = !signal?.aborted && (!approve || (await approve(requests)));
    if (signal?.aborted) return "aborted";
    return isApproved ? undefined : "declined";
  }

  async function* runStep(
    step: S,
    next: S | undefined,
  ): AsyncGenerator<RunEvent<S, Response>, StepResult<Response>> {
    let sent: SentRequest | undefined;
    try {
      // The body before may be huge, so it is decoded only for a request that refers to it.
      const isRead = !step.sent && previous?.isComplete && isChained(step);
      const compiled =
        known.get(step) ?? compile(step, options, isRead ? await previous?.readText() : undefined);
      const { diagnostics } = compiled;
      known.delete(step);
      if (!compiled.sent) return { outcome: { state: "invalid", diagnostics } };
      const because = await askToSend([[step, compiled]]);
      if (because) return { outcome: { state: "skipped", because } };

      sent = compiled.sent;
      yield { type: "sending", step, sent, diagnostics };
      if (signal?.aborted) return { sent, outcome: { state: "skipped", because: "aborted" } };
      const response = await transport.send(sent, step);
      yield { type: "response", step, sent, response };
      const judge = new Judge(sent, response, { api, expected: step.expected });
      const body = await transport.read(response, judge, next !== undefined && isChained(next));
      if (!body.isComplete) signal?.throwIfAborted();
      return {
        sent,
        outcome: { state: "responded", sent, response, body, verdict: judge.verdict(body.isComplete) },
      };
    } catch (error) {
      if (sent && signal?.aborted) return { sent, outcome: { state: "cancelled", mayWrite: sent.mayWrite } };
      const failure = transport.describeFailure(error, sent?.mayWrite ?? false);
      return { sent, outcome: { state: "failed", ...failure } };
    }
  }

  for (const step of approve ? steps : []) if (!isChained(step)) known.set(step, compile(step, options));
  let reason: StopReason | undefined = await askToSend(known);
  let done = 0;
  for (const step of steps) {
    reason ??= signal?.aborted ? "aborted" : undefined;
    if (reason) break;
    done += 1;
    const { sent, outcome } = yield* runStep(step, steps[done]);
    previous = outcome.state === "responded" ? outcome.body : undefined;
    yield { type: "result", step, sent, outcome };
    reason = findStopReason(outcome, options.stopsOn);
  }
  if (reason) yield { type: "stopped", reason, skipped: steps.slice(done) };
}

function compile<S extends Step>(step: S, options: RunOptions<S>, previousResponse?: string): Compiled {
  if (step.sent) return { sent: step.sent, diagnostics: [] };
  const { source, api, variables } = options;
  const { node, text } = step;
  const context = { variables, previousResponse };
  const { request, diagnostics } = options.compile?.(step) ?? toWire(source, node, { ...context, api });
  return { sent: request && { text, node, context, request, mayWrite: mayWrite(request, api) }, diagnostics };
}

function findStopReason(
  outcome: Outcome<unknown>,
  stopsOn: RunOptions<Step>["stopsOn"],
): StopReason | undefined {
  if (outcome.state === "skipped") return outcome.because;
  if (outcome.state === "cancelled") return "aborted";
  // A later request may rely on the write, as a DELETE of the source relies on a reindex.
  if (outcome.state === "responded" && outcome.verdict.isInDoubt) return "doubt";
  if (outcome.state === "failed" && outcome.isInDoubt) return "doubt";
  if (outcome.state === "failed" && outcome.stop) return outcome.stop;
  const kind = outcome.state === "responded" ? outcome.verdict.kind : "failed";
  return kind !== "ok" && stopsOn?.(kind) ? "failure" : undefined;
}
