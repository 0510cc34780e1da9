import { takesNdjson } from "../../../core/api/api.ts";
import { selectApi } from "../../../definitions/api.ts";
import { perform } from "../run/perform.ts";
import type { Session } from "../run/session.ts";
import { StepFailure } from "../run/step-failure.ts";
import { isMap, show, toText, type Value } from "../run/value.ts";
import { addressOf } from "./address.ts";
import { bodyOnWire } from "./body.ts";

const api = selectApi();

/** A `do` step: one API with its parameters, beside what is expected of the answer. */
export async function runDo(session: Session, argument: Value): Promise<void> {
  const { catch: caught, headers, warnings, allowed_warnings, ...calls } = mapOf("do", argument);
  const [call, ...others] = Object.entries(calls);
  if (!call || others.length > 0) {
    const found = call ? Object.keys(calls).join(", ") : "none";
    const options = "Beside it may stand catch, headers, warnings and allowed_warnings.";
    throw new StepFailure(`do takes one API name, such as indices.create, and has ${found}. ${options}`);
  }
  if (caught === "param") return;

  const { stash } = session;
  const [name, given] = call;
  const { body, ignore, ...parameters } = mapOf(name, given);
  const hasBody = body !== undefined && body !== null;
  const address = addressOf(name, mapOf(name, stash.resolve(parameters)), hasBody);
  const sentHeaders: Record<string, string> = {};
  if (hasBody)
    sentHeaders["content-type"] = takesNdjson(address, api) ? "application/x-ndjson" : "application/json";
  for (const [name, value] of Object.entries(mapOf("headers", headers))) {
    if (!/^[\w!#$%&'*+.^`|~-]+$/.test(name))
      throw new StepFailure(`${show(name)} is not the name of a header.`);
    sentHeaders[name.toLowerCase()] = toText(stash.resolve(value));
  }

  const sentBody = hasBody ? bodyOnWire(body, stash, takesNdjson(address, api)) : undefined;
  await perform(
    session,
    { ...address, headers: sentHeaders, body: sentBody },
    {
      catch: textsOf(caught)[0],
      warnings: textsOf(stash.resolve(warnings ?? null)),
      allowedWarnings: textsOf(stash.resolve(allowed_warnings ?? null)),
      ignore: textsOf(ignore).flatMap((statuses) => statuses.split(",").map(Number)),
      // A step checks that itself, with `is_false: _shards.failures`.
      skipsShardFailures: true,
    },
  );
}

function mapOf(owner: string, value: Value | undefined): Record<string, Value> {
  if (isMap(value)) return value;
  if (value === undefined || value === null) return {};
  throw new StepFailure(`${owner} takes names with their values, not ${show(value)}.`);
}

function textsOf(value: Value | undefined): string[] {
  return (Array.isArray(value) ? value : [value]).flatMap((item) => (item ? [toText(item)] : []));
}
