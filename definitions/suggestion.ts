import { closest, distance } from "fastest-levenshtein";

/** A sentence to append to a message, if one of the known names is close to the one written. */
export function didYouMean(written: string, known: readonly string[]): string {
  const meant = known.find((name) => name.toLowerCase() === written.toLowerCase());
  const nearest = meant ?? closest(written, known);
  const isNear = nearest && (meant || distance(written, nearest) <= Math.max(2, written.length / 4));
  return isNear && nearest !== written ? ` Did you mean "${nearest}"?` : "";
}
