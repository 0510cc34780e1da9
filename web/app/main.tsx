import { page } from "../state/page.ts";
import { NotifyContext } from "../ui/notices.ts";
import "../ui/styles/tokens.css";
import "../ui/styles/base.css";
import "../ui/styles/forms.css";
import { render } from "preact";
import { protectStorage } from "../features/files/persistence.ts";
import { followAppearance } from "../features/settings/appearance.ts";
import { watchLinks } from "../features/sharing/open.ts";
import { stopAbandonedQueues } from "../run/results.ts";
import { watchCluster } from "../state/cluster.ts";
import { loadConfig } from "../state/config.ts";
import { forgetStaleHost } from "../state/hosts.ts";
import { loadWorkspace } from "../state/tabs.ts";
import { loadVariables } from "../state/variables.ts";
import tour from "../tour.console?raw";
import { commands } from "./commands/table.ts";
import { App } from "./app.tsx";

async function start(root: HTMLElement): Promise<void> {
  page.commands = commands;
  // Typing never waits for the network.
  const configLoaded = loadConfig();
  await Promise.all([loadWorkspace(tour), loadVariables()]);
  followAppearance();
  root.replaceChildren();
  render(
    <NotifyContext value={page.notify}>
      <App page={page} />
    </NotifyContext>,
    root,
  );
  forgetStaleHost();
  watchCluster();
  protectStorage();
  stopAbandonedQueues();
  await configLoaded;
  watchLinks();
}

start(document.getElementById("app") ?? document.body);
