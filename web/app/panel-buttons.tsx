import { Braces, CircleQuestionMark, History, Settings, Share2 } from "lucide-preact";
import type { VNode } from "preact";
import { showHistory } from "../features/history/open.ts";
import { showVariables } from "../features/variables/open.tsx";
import { config } from "../state/config.ts";
import { signInNeed } from "../state/session.ts";
import { Button, IconButton } from "../ui/button.tsx";
import { onDemand } from "../ui/on-demand.tsx";
import type { Page } from "./page.ts";
import { showPanel } from "./panel.ts";

const ShareDialog = onDemand(async () => (await import("../features/sharing/share-dialog.tsx")).ShareDialog);
const SettingsDialog = onDemand(
  async () => (await import("../features/settings/settings-dialog.tsx")).SettingsDialog,
);
const HelpDialog = onDemand(async () => (await import("./help/help-dialog.tsx")).HelpDialog);
const SignOut = onDemand(async () => (await import("../features/access/sign-out.tsx")).SignOut);

/** The bar's buttons and the panels they open. A panel's code is fetched when it is first opened. */
export function PanelButtons({ page }: { page: Page }): VNode {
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
      {page.panels.current.value}
    </>
  );
}
