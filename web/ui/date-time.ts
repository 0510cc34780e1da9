/** A day and a time of day, in the reader's language and time zone. */
export function formatDateTime(time: Date | number | string): string {
  return new Date(time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
}
