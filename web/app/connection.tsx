// Wires the features that reach beyond the page: hosts, signing in, sending, names, sharing and conversion.
import type { EditorView } from "@codemirror/view";
import type { VNode } from "preact";
import { describeError } from "../../core/text/wording.ts";
import { loadApi } from "../api/definitions.ts";
import type { Language } from "../features/convert/request-code.ts";
import { type Link, RetryableError, watchLinks } from "../features/sharing/links.ts";
import { loadResultsView } from "../response/response-pane.tsx";
import { createSending, type Sending } from "../run/sending.ts";
import { Button } from "../ui/button.tsx";
import { Callout } from "../ui/messages.tsx";
import { reportMissingCode } from "../ui/notices.ts";
import { onDemand } from "../ui/on-demand.tsx";
import { copyText } from "../ui/platform.ts";
import type { Page } from "./page.ts";

const SignIn = onDemand(async () => (await import("../features/hosts/sign-in.tsx")).SignIn);

/** Says why requests cannot be sent, for as long as that lasts. */
export function ConnectionBanners({ page: { worker, hosts } }: { page: Page }): VNode {
  const sandbox = hosts.config.value?.sandbox;
  return (
    <>
      {worker.session.challenge.value && <SignIn session={worker.session} />}
      {hosts.configError.value && (
        <Callout tone="danger" title="Requests cannot be sent">
          <p>{hosts.configError.value}</p>
          <Button onClick={hosts.loadConfig}>Try again</Button>
        </Callout>
      )}
      {sandbox?.state === "failed" && (
        <Callout tone="danger" title="The sandbox cluster is not running">
          <p>{sandbox.message}</p>
        </Callout>
      )}
    </>
  );
}

export function connectSending(page: Omit<Page, "sending" | "commands" | "loadNames" | "panel">): Sending {
  const { hosts, cluster } = page;

  /** Keeps the bar true: requests may have changed the cluster's health, or found the connection changed. */
  async function refreshConnection(hasFailed: boolean): Promise<void> {
    const { state, hidesHealth } = cluster.status.peek();
    if (hasFailed || state === "unreachable" || hosts.configError.peek()) await hosts.loadConfig();
    if (hasFailed || !hidesHealth) cluster.checkSoon();
  }

  return createSending({
    ...page,
    loadApi: () => loadApi(cluster.engine.peek()),
    loadViews: loadResultsView,
    isSignedOut: () => page.worker.session.challenge.peek() !== undefined,
    onUnauthorized: cluster.markUnauthorized,
    onContact: refreshConnection,
  });
}

/** The command that copies the request at the cursor, or the selected ones, as code. */
export function copyAs(page: Page, language: Language): (view: EditorView) => Promise<void> {
  return async ({ state }) => {
    const { hosts, sending, notify } = page;
    const loading = import("../features/convert/request-code.ts");
    const { previousHost, previousResponse } = sending.active.peek();
    // An id that was read from one cluster may name something else in another.
    const previous = previousHost === hosts.currentId.peek() ? previousResponse : undefined;
    const code = loading.then(({ writeCode }) =>
      writeCode(state, language, hosts.current.peek()?.url, previous),
    );
    try {
      await copyText(code, `Copied as ${language}, without credentials.`, notify);
    } catch (error) {
      await loading.then(
        () => notify({ kind: "error", message: describeError(error) }),
        () => reportMissingCode(notify),
      );
    }
  };
}

/** Reads the configuration at once. When `rendered` resolves, starts checking the host and opens links. */
export async function startConnection(page: Page, rendered: Promise<unknown>): Promise<void> {
  const configLoaded = page.hosts.loadConfig();
  await rendered;
  page.hosts.watchChoice();
  page.cluster.watch();
  await configLoaded;
  watchLinks((link) => loadAndOpenLink(page, link), page.notify);
}

/** Most visits bring no link, so the code that reads one loads on demand. */
async function loadAndOpenLink(page: Page, link: Link): Promise<void> {
  const { openLink } = await import("../features/sharing/open-link.ts").catch((cause: unknown) => {
    throw new RetryableError("This link did not open: part of the page could not be loaded.", { cause });
  });
  await openLink(page, link);
}
