import type { Session } from "../run/session.ts";
import { StepFailure } from "../run/step-failure.ts";
import { isMap, show, type Value } from "../run/value.ts";
import { compareAnalyzers } from "./analyzers.ts";
import { ASSERTIONS } from "./assertions.ts";
import { runDo } from "./do.ts";
import { places } from "./places.ts";

type Action = (session: Session, argument: Value) => void | Promise<void>;

const ACTIONS = new Map<string, Action>([
  ["do", runDo],
  ...ASSERTIONS,
  ["compare_analyzers", compareAnalyzers],
]);

/** Runs a list of YAML steps in order, and throws a `StepFailure` at the first that fails. */
export async function runSteps(session: Session, steps: Value): Promise<void> {
  if (!Array.isArray(steps)) throw new StepFailure("Steps are a YAML list. Start each with a dash.");
  for (const step of steps) {
    try {
      await runStep(session, step);
    } catch (error) {
      const place = isMap(step) && places.get(step);
      throw place && error instanceof StepFailure ? new StepFailure(`${place}: ${error.message}`) : error;
    }
  }
}

async function runStep(session: Session, step: Value): Promise<void> {
  const [entry, ...others] = isMap(step) ? Object.entries(step) : [];
  if (!entry || others.length > 0) {
    throw new StepFailure(`A step has one key, such as do or match, unlike ${show(step)}.`);
  }
  const [kind, argument] = entry;
  const action = ACTIONS.get(kind);
  if (!action)
    throw new StepFailure(`There is no step ${kind}. Write one of ${[...ACTIONS.keys()].join(", ")}.`);
  await action(session, argument);
}
