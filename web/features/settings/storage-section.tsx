import { Download } from "lucide-preact";
import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { Button } from "../../ui/button.tsx";
import { exportWorkspace } from "../files/export.ts";
import {
  checkPersistence,
  clearsAfterSevenDays,
  requestPersistence,
  SEVEN_DAYS_WARNING,
} from "../files/persistence.ts";
import { Section } from "./fields.tsx";

const REPORTS = {
  checking: "",
  kept: "This browser has agreed to keep your tabs when its disk runs low.",
  unprotected: "This browser may clear your tabs when its disk runs low.",
  refused: "This browser did not agree to keep your tabs. It may once you bookmark the page or use it more.",
};

export function StorageSection(): VNode {
  const [state, setState] = useState<keyof typeof REPORTS>("checking");
  useEffect(() => void checkPersistence().then((isKept) => setState(isKept ? "kept" : "unprotected")), []);

  async function ask(): Promise<void> {
    setState((await requestPersistence()) ? "kept" : "refused");
  }

  return (
    <Section title="Storage">
      <div class="setting">
        <p class="field-hint" aria-live="polite">
          {REPORTS[state]}
        </p>
        {state !== "kept" && <Button onClick={ask}>Ask to keep them</Button>}
      </div>
      <div class="setting">
        <p class="field-hint">
          {clearsAfterSevenDays()
            ? SEVEN_DAYS_WARNING
            : "Your tabs are in this browser only. An export keeps a copy."}
        </p>
        <Button icon={Download} onClick={exportWorkspace}>
          Export a copy
        </Button>
      </div>
    </Section>
  );
}
