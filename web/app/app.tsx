// The shell of the page: the bar, the banners and the two panes.
import { Braces, CircleQuestionMark, History, Settings, Share2 } from "lucide-preact";
import type { VNode } from "preact";
import { exportTab, exportWorkspace } from "../features/files/export.ts";
import { FileInput, pickFiles } from "../features/files/file-input.tsx";
import { HostStatus, SignOutButton } from "../features/hosts/host-status.tsx";
import { TabStrip } from "../features/tabs/tab-strip.tsx";
import logo from "../logo.svg";
import { ResponsePane } from "../response/response-pane.tsx";
import { Button, IconButton } from "../ui/button.tsx";
import { Callout, NoticeList } from "../ui/messages.tsx";
import { NotifyContext } from "../ui/notices.ts";
import { CommandMenu } from "./commands.tsx";
import { ConnectionBanners } from "./connection.tsx";
import type { Page } from "./page.ts";
import { type PanelName, showPanel } from "./panels.tsx";
import { RequestEditor } from "./request-editor.tsx";
import { Split } from "./split.tsx";
import "./app.css";

export function App({ page }: { page: Page }): VNode {
  return (
    <NotifyContext value={page.notify}>
      <div class="app">
        <Bar page={page} />
        <ConnectionBanners page={page} />
        <StorageBanner page={page} />
        <Split page={page} first={<RequestEditor page={page} />} second={<ResponsePane page={page} />} />
        <NoticeList notices={page.notices} />
      </div>
    </NotifyContext>
  );
}

function Bar({ page }: { page: Page }): VNode {
  const fileActions = [
    { label: "Import files or a workspace…", run: pickFiles },
    { label: "Export tab", run: () => exportTab(page.tabs) },
    { label: "Export workspace", run: () => exportWorkspace(page) },
  ];
  return (
    <header class="bar">
      <h1 class="bar-brand">
        <img src={logo} alt="" width="22" height="22" />
        <span>Searchpad</span>
      </h1>
      <div class="bar-tabs">
        <CommandMenu page={page} />
        <TabStrip {...page} fileActions={fileActions} onShowClosed={() => showPanel(page, "closedTabs")} />
        <FileInput stores={page} />
      </div>
      <HostStatus {...page} />
      <PanelButtons page={page} />
    </header>
  );
}

function PanelButtons({ page }: { page: Page }): VNode {
  function opens(name: PanelName): () => void {
    return () => showPanel(page, name);
  }

  return (
    <div class="bar-actions">
      <Button icon={Share2} title="Share as a link" onClick={opens("share")}>
        Share
      </Button>
      <Button variant="quiet" icon={History} title="History of sent requests" onClick={opens("history")}>
        History
      </Button>
      <Button variant="quiet" icon={Braces} title="Variables for ${name}" onClick={opens("variables")}>
        Variables
      </Button>
      <IconButton label="Settings" icon={Settings} onClick={opens("settings")} />
      <IconButton label="Help" icon={CircleQuestionMark} onClick={opens("help")} />
      <SignOutButton {...page} />
      {page.panel.value}
    </div>
  );
}

function StorageBanner({ page }: { page: Page }): VNode | null {
  const warning = page.storage.warning.value;
  if (!warning) return null;
  return (
    <Callout tone="warning">
      <p>{warning}</p>
      <Button onClick={() => exportWorkspace(page)}>Export workspace</Button>
    </Callout>
  );
}
