import { describeError } from "../../../core/text/wording.ts";
import { notify } from "../../state/notices.ts";
import { type Link, linksIn, withoutLink } from "./address.ts";
import { PassingFailure } from "./passing-failure.ts";

/** The values of the links being fetched, which are still in the address and must not open twice. */
const opening = new Set<string>();

/** Opens each link in the address in a tab, now and whenever the hash changes. Nothing is ever sent. */
export function watchLinks(): void {
  openLinksIn(location.href);
  addEventListener("hashchange", (event) => openLinksIn(event.newURL || location.href));
}

function openLinksIn(address: string): void {
  for (const link of linksIn(new URL(address))) {
    if (opening.has(link.value)) continue;
    opening.add(link.value);
    void open(link).finally(() => opening.delete(link.value));
  }
}

async function open(link: Link): Promise<void> {
  try {
    await openOnDemand(link);
  } catch (error) {
    const advice =
      error instanceof PassingFailure && !error.isHopeless ? " Reload the page to try the link again." : "";
    notify({ kind: "error", message: describeError(error) + advice });
    if (error instanceof PassingFailure) return;
  }
  history.replaceState(history.state, "", withoutLink(new URL(location.href), link));
}

/** Most visits bring no link, so the code that reads one loads on demand. */
async function openOnDemand(link: Link): Promise<void> {
  const { openContent } = await import("./content.ts").catch((cause: unknown) => {
    throw new PassingFailure("This link did not open: part of the page could not be loaded.", { cause });
  });
  await openContent(link);
}
