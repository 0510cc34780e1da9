import type { WireRequest } from "../../../core/language/wire.ts";
import { type Expectations, shortfallOf } from "./expectations.ts";
import { type Session, titleOf } from "./session.ts";
import { StepFailure } from "./step-failure.ts";
import { shortened } from "./value.ts";

/** Sends a request of a test, makes its answer the previous response, and throws a `StepFailure` if it is amiss. */
export async function perform(
  session: Session,
  request: WireRequest,
  expected: Expectations = {},
): Promise<void> {
  if (expected.catch === "param") return;
  const exchange = await session.send({ ...request, path: withErrorTrace(request) });
  session.remember(exchange);
  const fault = shortfallOf(exchange, expected);
  if (fault) throw new StepFailure(`${fault}\n${describeRequest(request)}`);
}

/** For the end of a failure's message. */
export function describeRequest(request: WireRequest): string {
  const body = shortened(request.body?.trimEnd() ?? "", 400).replace(/^(?=.)/gm, "  ");
  return `Request: ${titleOf(request)}${body && `\n${body}`}`;
}

function withErrorTrace({ path, isKibana }: WireRequest): string {
  if (isKibana || /[?&]error_trace(?:[=&]|$)/.test(path)) return path;
  return path.includes("?") ? `${path.replace(/[^?&]$/, "$&&")}error_trace=true` : `${path}?error_trace=true`;
}
