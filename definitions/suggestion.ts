import { suggestName } from "../core/assist/lint/spelling.ts";

/** A sentence to append to a message, if one of the known names is close to the one written. */
export function didYouMean(written: string, known: readonly string[]): string {
  const meant = suggestName(written, known)?.name;
  return meant === undefined || meant === written ? "" : ` Did you mean "${meant}"?`;
}
