import { Share2 } from "lucide-preact";
import type { VNode } from "preact";
import { Button } from "../components/button.tsx";
import { onDemand } from "../components/on-demand.tsx";
import { closePanel, openPanel, showPanel } from "../state/panel.ts";

const ShareDialog = onDemand(async () => (await import("../links/share-dialog.tsx")).ShareDialog);

/** The bar's buttons and the panels they open. A panel's code is fetched when it is first opened. */
export function PanelButtons(): VNode {
  const Panel = openPanel.value;
  return (
    <>
      <Button icon={Share2} onClick={() => showPanel(ShareDialog)}>
        Share
      </Button>
      {Panel && <Panel onClose={closePanel} />}
    </>
  );
}
