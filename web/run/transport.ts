import { WRITE_IN_DOUBT } from "../../core/cluster/errors.ts";
import type { SendFailure, Transport } from "../../core/run/runner.ts";
import { describeError } from "../../core/text/wording.ts";
import type { ClusterResponse } from "../api/proxy.ts";
import { SignInDeclined, WorkerError } from "../api/worker.ts";
import { feedJudge } from "./outcome.ts";
import type { Job, PageStep } from "./queue.ts";

/** The page refused a request itself, so it never left the browser. */
class RefusedError extends Error {}

/** The codes of the Worker's own errors that occur before it contacts the cluster. */
const BEFORE_SENDING = ["sandbox_failed", "bad_configuration", "access_keys_unavailable"];

/** Sends a job's requests through the Worker's proxy. */
export function createTransport(
  { services, host }: Job,
  signal: AbortSignal,
): Transport<PageStep, ClusterResponse> {
  return {
    async send({ request }, { refusal, result }) {
      if (refusal) throw new RefusedError(refusal);
      return services.proxy.send(request, host, signal, (incoming) => {
        result.outcome.value = { state: "sending", incoming };
      });
    },
    async read(response, judge) {
      // Cancelling cuts the body off, and then there is nothing to judge.
      if (!response.complete) signal.throwIfAborted();
      await feedJudge(judge, response);
      return { isComplete: response.complete, readText: () => response.bytes.text() };
    },
    describeFailure(error, mayWrite) {
      const failure = describeFailure(error, mayWrite);
      // If the user closed the sign-in dialog, each further request would open it again.
      return { ...failure, stop: failure.stop ?? (services.isSignedOut() ? "signedOut" : undefined) };
    },
  };
}

/** Explains why no response came. A write is in doubt unless it is known not to have arrived. */
export function describeFailure(error: unknown, mayWrite: boolean): SendFailure {
  const message = describeError(error);
  const { code = "", status = 0 } = error instanceof WorkerError ? error : {};
  const isTurnedAway = status >= 400 && status < 500;
  const isRefused =
    error instanceof RefusedError ||
    error instanceof SignInDeclined ||
    BEFORE_SENDING.includes(code) ||
    (isTurnedAway && code !== "unexpected_reply");
  const saysDoubt = message.includes(WRITE_IN_DOUBT);
  // Only the Worker knows whether the connection to the cluster failed before the request could leave.
  const isInDoubt = mayWrite && !isRefused && !isTurnedAway && (code !== "unreachable" || saysDoubt);
  return {
    message: isInDoubt && !saysDoubt ? `${message} ${WRITE_IN_DOUBT}` : message,
    isRefused,
    isInDoubt,
    // On a phone, a lost connection is the only sign that Safari gives in time when the user leaves the page.
    stop: code === "network" ? "offline" : undefined,
  };
}
