import type { VNode } from "preact";
import { exportWorkspace } from "../features/files/export.ts";
import { config, configProblem, loadConfig } from "../state/config.ts";
import { signInNeed } from "../state/session.ts";
import { storageProblem } from "../state/tabs.ts";
import { Button } from "../ui/button.tsx";
import { Callout } from "../ui/callout.tsx";
import { onDemand } from "../ui/on-demand.tsx";

const SignIn = onDemand(async () => (await import("../features/access/sign-in.tsx")).SignIn);

/** Trouble that lasts, shown for as long as it does. */
export function Banners(): VNode {
  const sandbox = config.value?.sandbox;
  return (
    <>
      {signInNeed.value && <SignIn />}
      {configProblem.value && (
        <Callout tone="danger" title="Requests cannot be sent">
          <p>{configProblem.value}</p>
          <Button onClick={loadConfig}>Try again</Button>
        </Callout>
      )}
      {sandbox?.state === "failed" && (
        <Callout tone="danger" title="The sandbox cluster is not running">
          <p>{sandbox.message}</p>
        </Callout>
      )}
      {storageProblem.value && (
        <Callout tone="warning">
          <p>{storageProblem.value}</p>
          <Button onClick={exportWorkspace}>Export workspace</Button>
        </Callout>
      )}
    </>
  );
}
