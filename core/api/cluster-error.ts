import * as v from "valibot";
import { isNestedTooDeep } from "../json/nesting.ts";

export interface Cause {
  type?: string | undefined;
  reason?: string | null | undefined;
  line?: number | undefined;
  col?: number | undefined;
  caused_by?: Cause | undefined;
  root_cause?: Cause[] | undefined;
}

const Cause: v.GenericSchema<Cause> = v.object({
  type: v.optional(v.string()),
  reason: v.nullish(v.string()),
  line: v.optional(v.number()),
  col: v.optional(v.number()),
  caused_by: v.optional(v.lazy(() => Cause)),
  root_cause: v.optional(v.array(v.lazy(() => Cause))),
});

const ErrorBody = v.pipe(v.string(), v.parseJson(), v.object({ error: v.union([v.string(), Cause]) }));

/** The `error` of a reply's body or of a bulk item, if it has one that can be read. */
export function errorIn(text: string): Cause | string | undefined {
  const body = isNestedTooDeep(text) ? undefined : v.safeParse(ErrorBody, text);
  return body?.success ? body.output.error : undefined;
}

/** A cause and those below it, the innermost last. */
export function chainOf(cause: Cause): Cause[] {
  return cause.caused_by ? [cause, ...chainOf(cause.caused_by)] : [cause];
}

/** Whether a bulk request's reply, of which this is the start, says that some items failed. */
export function hasFailedItems(path: string, opening: string): boolean {
  return /\/_bulk\/*(\?|$)/.test(path) && /^[^[]*"errors"\s*:\s*true/.test(opening);
}
