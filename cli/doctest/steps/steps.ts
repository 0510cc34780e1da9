import { ASSERTIONS, type Assertion, isTrue } from "../../../core/run/assertions.ts";
import { parsePath, show, toText, type Value, type ValueMap } from "../../../core/run/value.ts";
import { matchesSpacedPattern } from "../java/match.ts";
import { prefixFailure, StepFailure } from "../model.ts";
import type { Session, YamlStep } from "../run/session.ts";
import { compareAnalyzers } from "./analyzers.ts";
import { runDo } from "./do.ts";

/** `kind` is the step's key, and `argument` its value. */
type Action = (session: Session, argument: Value, kind: string) => void | Promise<void>;

const ACTIONS = new Map<string, Action>([
  ["do", runDo],
  ["set", store],
  ["is_true", checkTruth],
  ["is_false", checkTruth],
  ...[...ASSERTIONS].map(([kind, assertion]): [string, Action] => [kind, toAction(assertion)]),
  ["compare_analyzers", compareAnalyzers],
]);

/** Runs YAML steps in order, and throws a `StepFailure` at the first that fails. */
export async function runSteps(session: Session, steps: YamlStep[]): Promise<void> {
  for (const { value, location } of steps) {
    const step = runStep(session, value);
    await (location ? prefixFailure(location, step) : step);
  }
}

async function runStep(session: Session, step: Value): Promise<void> {
  const [entry, ...others] = step instanceof Map ? step : [];
  if (!entry || others.length > 0) {
    throw new StepFailure(`A step has one key, such as do or match, unlike ${show(step)}.`);
  }
  const [kind, argument] = entry;
  const action = ACTIONS.get(kind);
  if (!action)
    throw new StepFailure(`There is no step ${kind}. Write one of ${[...ACTIONS.keys()].join(", ")}.`);
  await action(session, argument, kind);
}

function toAction(assertion: Assertion): Action {
  return (session, argument, kind) => {
    for (const [subject, written] of readPairs(kind, argument)) {
      const path = parsePath(subject.replace(/^\$body(?=\.|$)/, ""));
      const actual = lookUp(session, kind, subject);
      const expected = session.stash.resolve(written, path);
      const mismatch = assertion(actual, expected, { path, matches: matchesSpacedPattern });
      if (mismatch) throw failStep(session, kind, subject, mismatch);
    }
  };
}

function store(session: Session, argument: Value, kind: string): void {
  for (const [path, name] of readPairs(kind, argument)) {
    if (typeof name !== "string")
      throw new StepFailure(`set needs a name to store under, not ${show(name)}.`);
    const value = lookUp(session, kind, path);
    if (value === undefined || value === null) throw failStep(session, kind, path, "there is no such value.");
    session.stash.named.set(name, value);
  }
}

function checkTruth(session: Session, path: Value, kind: string): void {
  if (path === null || path instanceof Map || Array.isArray(path)) {
    throw new StepFailure(`Write ${kind}: path, not ${show(path)}.`);
  }
  const actual = lookUp(session, kind, toText(path));
  if (isTrue(actual) !== (kind === "is_true"))
    throw failStep(session, kind, toText(path), `got ${show(actual)}.`);
}

function readPairs(kind: string, argument: Value): ValueMap {
  if (argument instanceof Map && argument.size > 0) return argument;
  throw new StepFailure(
    `Write ${kind}: { path: ${kind === "set" ? "name" : "value"} }, not ${show(argument)}.`,
  );
}

function lookUp(session: Session, kind: string, path: string): Value | undefined {
  const value = session.stash.lookUp(path);
  if (value !== undefined || session.last) return value;
  throw new StepFailure(`${kind} reads the previous response, and there is none.`);
}

function failStep(session: Session, kind: string, path: string, reason: string): StepFailure {
  return session.fail(`${kind} failed for ${path || "the whole body"}: ${reason}`);
}
