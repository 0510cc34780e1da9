import { type Signal, signal } from "@preact/signals";

export interface Notice {
  kind: "info" | "error";
  message: string;
  /** Keeps an info until it is dismissed. */
  stays?: boolean;
  action?: { label: string; run: () => void };
}

const INFO_LIFETIME_MS = 8000;

export const notices: Signal<readonly Notice[]> = signal([]);

/** Shows a message over the page. An error stays until it is dismissed; a repeated message shows once. */
export function notify(notice: Notice): void {
  notices.value = [...notices.peek().filter(({ message }) => message !== notice.message), notice];
  if (notice.kind === "info" && !notice.stays) setTimeout(() => dismiss(notice), INFO_LIFETIME_MS);
}

export function dismiss(notice: Notice): void {
  notices.value = notices.peek().filter((other) => other !== notice);
}
