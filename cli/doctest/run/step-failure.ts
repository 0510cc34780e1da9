import { describeError } from "../../../core/text/wording.ts";

/** Ends a test. Any other error, such as a cluster that is out of reach, ends the run. */
export class StepFailure extends Error {}

/** For work on a page's own text, where any error is that page's fault. */
export function asStep<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw new StepFailure(describeError(error));
  }
}
