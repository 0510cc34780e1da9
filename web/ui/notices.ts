import { type ReadonlySignal, signal } from "@preact/signals";
import { type Context, createContext } from "preact";

export interface Notice {
  kind: "info" | "error";
  message: string;
  /** Keeps an info until it is dismissed. */
  stays?: boolean;
  action?: { label: string; run: () => void };
}

/** Shows a message over the page. An error stays until it is dismissed, and a repeated message shows once. */
export type Notify = (notice: Notice) => void;

export interface Notices {
  readonly list: ReadonlySignal<readonly Notice[]>;
  notify: Notify;
  dismiss(notice: Notice): void;
}

const INFO_LIFETIME_MS = 8000;

/** Gives every component a way to notify. */
export const NotifyContext: Context<Notify> = createContext<Notify>(() => undefined);

export function createNotices(): Notices {
  const list = signal<readonly Notice[]>([]);

  function notify(notice: Notice): void {
    list.value = [...list.peek().filter(({ message }) => message !== notice.message), notice];
    if (notice.kind === "info" && !notice.stays) setTimeout(() => dismiss(notice), INFO_LIFETIME_MS);
  }

  function dismiss(notice: Notice): void {
    list.value = list.peek().filter((other) => other !== notice);
  }

  return { list, notify, dismiss };
}

/** Tells the user that an `import()` failed. */
export function reportMissingCode(notify: Notify): void {
  notify({
    kind: "error",
    message: "A part of the page could not be loaded. Check your connection and reload.",
    action: { label: "Reload", run: () => location.reload() },
  });
}
