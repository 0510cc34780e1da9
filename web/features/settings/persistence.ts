// A browser may clear a site's storage by itself. This file asks it not to, and warns the user where it will anyway.
import { effect } from "@preact/signals";
import * as v from "valibot";
import type { Preferences } from "../../storage/preferences.ts";
import type { Notice, Notices } from "../../ui/notices.ts";
import type { Tabs } from "../tabs/tabs.ts";

export const SEVEN_DAYS_WARNING =
  "Safari, like every browser on an iPhone or iPad, clears a site's data after seven days without a visit. Export your workspace to keep a copy of your tabs.";

/** Acts only once there is something to lose, so that a newcomer's first screen stays quiet. */
export function protectStorage(
  { tabs, preferences, notices }: { tabs: Tabs; preferences: Preferences; notices: Notices },
  { isFirstVisit, onExport }: { isFirstVisit: boolean; onExport: () => void },
): void {
  const wasPrompted = preferences.shared("wasPromptedToPersist", false, v.boolean());
  const knowsOfSevenDays = preferences.shared("knowsOfSevenDays", false, v.boolean());
  // Firefox asks the user. The other browsers decide silently.
  const willPrompt = navigator.userAgent.includes("Firefox/");

  const stop = effect(() => {
    if (tabs.hasOwnWork.value || !(isFirstVisit || willPrompt)) queueMicrotask(protect);
  });

  function protect(): void {
    stop();
    if (willPrompt) {
      if (isFirstVisit || wasPrompted.peek()) return;
      wasPrompted.value = true;
    }
    void requestPersistence();
    // WebKit does not promise that persistent storage lifts its rule, so the warning is shown either way.
    if (clearsAfterSevenDays() && !knowsOfSevenDays.peek()) warnOfSevenDays();
  }

  /** The warning comes back on each visit until it is dismissed. */
  function warnOfSevenDays(): void {
    const action = { label: "Export", run: onExport };
    const warning: Notice = { kind: "info", stays: true, message: SEVEN_DAYS_WARNING, action };
    notices.notify(warning);
    effect(() => {
      if (!notices.list.value.includes(warning)) knowsOfSevenDays.value = true;
    });
  }
}

/** True if the browser agrees to keep this site's data. A page served over plain HTTP cannot ask. */
export async function requestPersistence(): Promise<boolean> {
  try {
    return await navigator.storage.persist();
  } catch {
    return false;
  }
}

/**
 * Only the user agent reveals this rule of WebKit. Chromium's also names WebKit, but on iOS none says "Chrome/".
 * A site that was added to the Home Screen or the Dock is exempt.
 */
export function clearsAfterSevenDays(): boolean {
  const isWebKit =
    navigator.userAgent.includes("AppleWebKit/") && !/Chrom(e|ium)\//.test(navigator.userAgent);
  return isWebKit && !matchMedia("(display-mode: standalone)").matches;
}
