// Wires the features that reach beyond the page: hosts, signing in, names, sharing and conversion.
import type { Extension } from "@codemirror/state";
import type { EditorView } from "@codemirror/view";
import type { VNode } from "preact";
import { copyAs as copyAsCode } from "../features/convert/copy-as.ts";
import { curlPaste } from "../features/convert/curl-paste.ts";
import type { Language } from "../features/convert/request-code.ts";
import { Connection } from "../features/hosts/connection.tsx";
import type { ClusterNames } from "../features/names/cluster-names.ts";
import { watchLinks } from "../features/sharing/open.ts";
import { Button } from "../ui/button.tsx";
import { Callout } from "../ui/callout.tsx";
import { onDemand } from "../ui/on-demand.tsx";
import type { Page } from "./page.ts";

const SignIn = onDemand(async () => (await import("../features/access/sign-in.tsx")).SignIn);
const SignOut = onDemand(async () => (await import("../features/access/sign-out.tsx")).SignOut);
const ShareDialog = onDemand(async () => (await import("../features/sharing/share-dialog.tsx")).ShareDialog);

export function HostStatus(_: { page: Page }): VNode {
  return <Connection />;
}

/** Says why requests cannot be sent, for as long as that lasts. */
export function ConnectionBanners({ page: { worker, hosts } }: { page: Page }): VNode {
  const sandbox = hosts.config.value?.sandbox;
  return (
    <>
      {worker.session.challenge.value && <SignIn />}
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

export function SharePanel({ onClose }: { page: Page; onClose: () => void }): VNode {
  return <ShareDialog onClose={onClose} />;
}

/** Renders nothing unless the user is signed in to the Worker. */
export function SignOutButton({ page: { worker, hosts } }: { page: Page }): VNode | null {
  return hosts.config.value?.session && !worker.session.challenge.value ? <SignOut /> : null;
}

/** The command that copies the request at the cursor, or the selected ones, as code. */
export function copyAs(_: Page, language: Language): (view: EditorView) => Promise<void> {
  return copyAsCode(language);
}

/** The editor extension that turns pasted curl commands into requests. */
export function pasteConversion(_: Page): Extension {
  return curlPaste;
}

/** Every call of the loader gives the same names. It rejects if their code cannot be fetched. */
export function createNamesLoader(_: Page): () => Promise<ClusterNames> {
  return async () => {
    const { liveNames, liveRevision, refreshNames } = await import("../features/names/live.ts");
    return { ...liveNames, revision: liveRevision, refresh: refreshNames };
  };
}

/** Reads the configuration at once. When `rendered` resolves, starts checking the host and opens links. */
export async function startConnection(page: Page, rendered?: Promise<unknown>): Promise<void> {
  const configLoaded = page.hosts.loadConfig();
  await rendered;
  page.hosts.watchChoice();
  page.cluster.watch();
  await configLoaded;
  watchLinks();
}
