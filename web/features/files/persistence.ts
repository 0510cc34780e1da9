// A browser may clear a site's storage by itself. This asks it not to, and tells the user where it will anyway.
import { effect } from "@preact/signals";
import * as v from "valibot";
import { type Notice, notices, notify } from "../../state/notices.ts";
import { preference } from "../../state/preferences.ts";
import { hasOwnWork, isReturnVisit } from "../../state/tabs.ts";
import { exportWorkspace } from "./export.ts";

export const SEVEN_DAYS_WARNING =
  "Safari, like every browser on an iPhone or iPad, clears a site's data after seven days without a visit. Export your workspace to keep a copy of your tabs.";

const wasPrompted = preference("wasPromptedToPersist", false, v.boolean());
const knowsOfSevenDays = preference("knowsOfSevenDays", false, v.boolean());

/** Acts once there is something to lose, so that a newcomer's first screen stays quiet. */
export function protectStorage(): void {
  const stop = effect(() => {
    if (hasOwnWork.value || (isReturnVisit() && !promptsToPersist())) {
      queueMicrotask(() => {
        stop();
        protect();
      });
    }
  });
}

function protect(): void {
  if (promptsToPersist()) {
    if (!isReturnVisit() || wasPrompted.peek()) return;
    wasPrompted.value = true;
  }
  void requestPersistence();
  // WebKit does not promise that persistent storage lifts its rule, so the warning stands either way.
  if (clearsAfterSevenDays() && !knowsOfSevenDays.peek()) warnOfSevenDays();
}

/** True if the browser agrees to keep this site's data. A page served over plain HTTP cannot ask. */
export async function requestPersistence(): Promise<boolean> {
  try {
    return await navigator.storage.persist();
  } catch {
    return false;
  }
}

export async function checkPersistence(): Promise<boolean> {
  try {
    return await navigator.storage.persisted();
  } catch {
    return false;
  }
}

/** Firefox asks the user. The other browsers decide in silence. */
function promptsToPersist(): boolean {
  return navigator.userAgent.includes("Firefox/");
}

/**
 * The rule is WebKit's, and no feature reveals it. Chromium names WebKit too, but on iOS no browser says "Chrome/".
 * A site that was added to the Home Screen or the Dock is exempt.
 */
export function clearsAfterSevenDays(): boolean {
  const isWebKit =
    navigator.userAgent.includes("AppleWebKit/") && !/Chrom(e|ium)\//.test(navigator.userAgent);
  return isWebKit && !matchMedia("(display-mode: standalone)").matches;
}

/** The warning comes back on each visit until it is dismissed. */
function warnOfSevenDays(): void {
  const warning: Notice = {
    kind: "info",
    stays: true,
    message: SEVEN_DAYS_WARNING,
    action: { label: "Export", run: exportWorkspace },
  };
  notify(warning);
  effect(() => {
    if (!notices.value.includes(warning)) knowsOfSevenDays.value = true;
  });
}
