import type { VNode } from "preact";
import { Button } from "../components/button.tsx";
import { Callout } from "../components/callout.tsx";
import { onDemand } from "../components/on-demand.tsx";
import { exportWorkspace } from "../files/export.ts";
import { config, configProblem, loadConfig } from "../state/config.ts";
import { signInNeed } from "../state/session.ts";
import { storageProblem } from "../state/tabs.ts";

const SignIn = onDemand(async () => (await import("../access/sign-in.tsx")).SignIn);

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
