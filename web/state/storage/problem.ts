import { computed, type ReadonlySignal, signal } from "@preact/signals";

export interface DamagedRecord {
  /** An address in the database, or a key of the journal. */
  key: unknown;
  content: unknown;
}

/** The error of the last attempt to read or save; undefined once one succeeds. */
export const failure = signal<Error | undefined>();
/** The damaged records that this page has come across, even those that there was no room to set aside. */
export const damagedRecords = signal<readonly DamagedRecord[]>([]);

/** What is wrong with storage and what to do about it, in words for the user. */
export const storageProblem: ReadonlySignal<string | undefined> = computed(() => {
  if (failure.value) return describeFailure(failure.value);
  const count = damagedRecords.value.length;
  if (count === 0) return undefined;
  const subject = count === 1 ? "A damaged record was" : `${count} damaged records were`;
  return `${subject} set aside in this browser's storage. Everything else opened.`;
});

/** Whether a call to the database would wait for another page to let go of it. */
export function isBlocked(): boolean {
  return failure.peek()?.name === "TimeoutError";
}

export function reportDamage(record: DamagedRecord): void {
  damagedRecords.value = [...damagedRecords.peek(), record];
}

export function reportFailure(error: unknown): void {
  failure.value = error instanceof Error ? error : new Error(String(error));
}

function describeFailure(error: Error): string {
  switch (error.name) {
    case "QuotaExceededError":
      return "Browser storage is full, so changes are not being saved. Free some space, or export your work before you leave.";
    case "VersionError":
      return "Your saved tabs belong to a newer version of Searchpad, so changes are not being saved. Reload the page to get that version.";
    case "TimeoutError":
      return "Browser storage is blocked, so changes are not being saved yet. Close other Searchpad tabs, or export your work before you leave.";
    default:
      return "Browser storage is unavailable, so changes are not being saved. Allow this site to store data, or export your work before you leave.";
  }
}
