import type { TestResult } from "../../reporters/reporter.ts";
import { rewrite } from "../java/rewrite.ts";
import {
  asStep,
  type Page,
  type Part,
  prefixFailure,
  type RequestSnippet,
  StepFailure,
  type Test,
} from "../model.ts";
import { runSteps } from "../steps/steps.ts";
import { checkResponse, createLineFinder } from "./response.ts";
import { LocatedFailure, runScript } from "./script.ts";
import type { Session } from "./session.ts";

type TestFailure = Pick<TestResult, "failedLine" | "message">;

/** Runs the page's set-up, the test's snippets until one fails, and the page's teardown. The caller wipes. */
export async function runTest(page: Page, test: Test, session: Session): Promise<TestResult> {
  const started = performance.now();
  session.clear();
  let failure = await runParts(session, page.setup, "In the page's set-up: ");
  session.clear();
  failure ??= await runParts(session, test.parts);
  const teardownFailure = await runParts(session, page.teardown, "In the page's teardown: ");
  failure ??= teardownFailure;
  const status = failure ? "failed" : "passed";
  return { file: page.file, line: test.line, status, ...failure, milliseconds: performance.now() - started };
}

async function runParts(session: Session, parts: Part[], preface = ""): Promise<TestFailure | undefined> {
  for (const part of parts) {
    try {
      const text = asStep(() => rewrite(part.text, part.rewrites, session.attributes));
      if (part.kind === "response") checkResponse(session, part, text);
      else await runSnippet(session, part, text);
    } catch (error) {
      // References can build a value that is too long for a string, or too deep for the stack.
      if (error instanceof RangeError) {
        const message = `${preface}A value is too large or too deeply nested (${error.message}).`;
        return { failedLine: part.line, message };
      }
      if (!(error instanceof StepFailure)) throw error;
      const isWholeFile = part.kind === "request" && part.dialect === "console";
      const line = isWholeFile && error instanceof LocatedFailure ? error.line : undefined;
      return { failedLine: line ?? part.line, message: preface + error.message };
    }
  }
  return undefined;
}

async function runSnippet(session: Session, snippet: RequestSnippet, text: string): Promise<void> {
  for (const name of snippet.setups) await runNamed(session, "setup", name);
  await runScript(session, { ...snippet, text, findLine: createLineFinder(snippet, text) });
  const { last } = session;
  for (const name of snippet.teardowns) await runNamed(session, "teardown", name);
  // An expected response below the snippet is compared with the snippet's response, not with its teardown's.
  session.last = last;
}

async function runNamed(session: Session, modifier: string, name: string): Promise<void> {
  const setup = session.setups.get(name);
  if (setup === undefined) {
    const advice = session.setups.size > 0 ? "Add it to the --setups file." : "Name its file with --setups.";
    throw new StepFailure(`${modifier}:${name} is not defined. ${advice}`);
  }
  const work =
    typeof setup === "string"
      ? runScript(session, { text: setup, dialect: "docs" })
      : runSteps(session, setup);
  await prefixFailure(`In ${modifier}:${name}`, work);
}
