import { createContext, Script } from "node:vm";

const LIMIT_SECONDS = 2;

const context = createContext({});
const script = new Script("match()");

/** Runs a match of a page's pattern, which could otherwise backtrack for ever. */
export function withTimeLimit<Result>(match: () => Result): Result {
  context.match = match;
  try {
    return script.runInContext(context, { timeout: LIMIT_SECONDS * 1000 });
  } catch (error) {
    // The error of a timeout belongs to the other context, so it is no instance of our Error.
    if (error instanceof Error || !String(error).includes("timed out")) throw error;
    throw new Error(
      `A pattern was still matching after ${LIMIT_SECONDS} seconds. Avoid a repeat inside a repeat, such as (.+)*.`,
    );
  }
}
