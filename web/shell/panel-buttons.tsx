import { Braces, CircleQuestionMark, History, Settings, Share2 } from "lucide-preact";
import type { VNode } from "preact";
import { Button, IconButton } from "../components/button.tsx";
import { onDemand } from "../components/on-demand.tsx";
import { showHistory } from "../panels/history/open.ts";
import { showVariables } from "../panels/variables/open.tsx";
import { config } from "../state/config.ts";
import { closePanel, openPanel, showPanel } from "../state/panel.ts";
import { signInNeed } from "../state/session.ts";

const ShareDialog = onDemand(async () => (await import("../links/share-dialog.tsx")).ShareDialog);
const SettingsDialog = onDemand(
  async () => (await import("../panels/settings/settings-dialog.tsx")).SettingsDialog,
);
const HelpDialog = onDemand(async () => (await import("../panels/help/help-dialog.tsx")).HelpDialog);
const SignOut = onDemand(async () => (await import("../access/sign-out.tsx")).SignOut);

/** The bar's buttons and the panels they open. A panel's code is fetched when it is first opened. */
export function PanelButtons(): VNode {
  const Panel = openPanel.value;
  return (
    <>
      <Button icon={Share2} title="Share as a link" onClick={() => showPanel(ShareDialog)}>
        Share
      </Button>
      <Button variant="quiet" icon={History} title="History of sent requests" onClick={showHistory}>
        History
      </Button>
      <Button variant="quiet" icon={Braces} title="Variables for ${name}" onClick={showVariables}>
        Variables
      </Button>
      <IconButton label="Settings" icon={Settings} onClick={() => showPanel(SettingsDialog)} />
      <IconButton label="Help" icon={CircleQuestionMark} onClick={() => showPanel(HelpDialog)} />
      {config.value?.session && !signInNeed.value && <SignOut />}
      {Panel && <Panel onClose={closePanel} />}
    </>
  );
}
