import { rewrite } from "../java/rewrite.ts";
import type { Page, Part, RequestSnippet, Test, Verdict } from "../model.ts";
import { runSteps } from "../steps/steps.ts";
import { linesAbove, pageLine } from "./page-line.ts";
import { checkResponse } from "./response.ts";
import { PlacedFailure, runScript } from "./script.ts";
import type { Session } from "./session.ts";
import { asStep, StepFailure } from "./step-failure.ts";

interface Fault {
  line: number;
  message: string;
}

/** The page's set-up, the test's snippets until one fails, and the page's teardown. The caller wipes. */
export async function runTest(page: Page, test: Test, session: Session): Promise<Verdict> {
  const place = { file: page.file, line: test.line };
  if (test.skip !== undefined) return { ...place, status: "skipped", message: test.skip, milliseconds: 0 };
  const started = performance.now();
  session.clear();
  let fault = await runParts(session, page.setup, "In the page's set-up: ");
  session.clear();
  fault ??= await runParts(session, test.parts);
  const teardownFault = await runParts(session, page.teardown, "In the page's teardown: ");
  fault ??= teardownFault;
  const milliseconds = performance.now() - started;
  if (!fault) return { ...place, status: "passed", milliseconds };
  return { ...place, status: "failed", message: fault.message, failedLine: fault.line, milliseconds };
}

async function runParts(session: Session, parts: Part[], preface = ""): Promise<Fault | undefined> {
  for (const part of parts) {
    try {
      const text = asStep(() => rewrite(part.text, part.rewrites, session.attributes));
      if (part.kind === "response") checkResponse(session, part, text);
      else await runRequests(session, part, text);
    } catch (error) {
      // References can build a value that is too long for a string, or too deep for the stack.
      if (error instanceof RangeError)
        return {
          line: part.line,
          message: `${preface}A value is too large or too deeply nested (${error.message}).`,
        };
      if (!(error instanceof StepFailure)) throw error;
      const isWholeFile = part.kind === "request" && part.dialect === "console";
      const requestLine = isWholeFile && error instanceof PlacedFailure ? error.line : undefined;
      return { line: requestLine ?? part.line, message: preface + error.message };
    }
  }
  return undefined;
}

async function runRequests(session: Session, snippet: RequestSnippet, text: string): Promise<void> {
  for (const name of snippet.setups) await runNamed(session, "setup", name);
  const lineAt = (position: number): number | undefined =>
    pageLine(snippet, text, linesAbove(text, position));
  await runScript(session, { text, dialect: snippet.dialect, lineAt }, snippet);
  const { last } = session;
  for (const name of snippet.teardowns) await runNamed(session, "teardown", name);
  // A response below the snippet answers the snippet, not its teardown.
  session.remember(last);
}

async function runNamed(session: Session, modifier: string, name: string): Promise<void> {
  const setup = session.setups.get(name);
  if (setup === undefined) {
    const advice = session.setups.size > 0 ? "Add it to the --setups file." : "Name its file with --setups.";
    throw new StepFailure(`${modifier}:${name} is not defined. ${advice}`);
  }
  try {
    if (typeof setup === "string") await runScript(session, { text: setup, dialect: "docs" });
    else await runSteps(session, setup);
  } catch (error) {
    throw error instanceof StepFailure ? new StepFailure(`In ${modifier}:${name}: ${error.message}`) : error;
  }
}
