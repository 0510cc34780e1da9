import type { VNode } from "preact";
import { Connection } from "../features/hosts/connection.tsx";
import { TabStrip } from "../features/tabs/tab-strip.tsx";
import logo from "../logo.svg";
import { CommandMenu } from "./commands/command-menu.tsx";
import type { Page } from "./page.ts";
import { PanelButtons } from "./panel-buttons.tsx";
import "./bar.css";

export function Bar({ page }: { page: Page }): VNode {
  return (
    <header class="bar">
      <h1 class="bar-brand">
        <img src={logo} alt="" width="22" height="22" />
        <span>Searchpad</span>
      </h1>
      <div class="bar-tabs">
        <CommandMenu />
        <TabStrip />
      </div>
      <Connection />
      <div class="bar-actions">
        <PanelButtons page={page} />
      </div>
    </header>
  );
}
