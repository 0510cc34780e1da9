import type { VNode } from "preact";
import { Button } from "../components/button.tsx";
import { Callout } from "../components/callout.tsx";
import { exportWorkspace } from "../files/export.ts";
import { config, configProblem, loadConfig } from "../state/config.ts";
import { storageProblem } from "../state/tabs.ts";

/** Trouble that lasts, shown for as long as it does. */
export function Banners(): VNode {
  const sandbox = config.value?.sandbox;
  return (
    <>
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
