import "./styles/tokens.css";
import "./styles/base.css";
import "./styles/forms.css";
import { render } from "preact";
import { protectStorage } from "./files/persistence.ts";
import { watchLinks } from "./links/open.ts";
import { App } from "./shell/app.tsx";
import { followAppearance } from "./shell/appearance.ts";
import { watchCluster } from "./state/cluster.ts";
import { loadConfig } from "./state/config.ts";
import { forgetStaleHost } from "./state/hosts.ts";
import { stopAbandonedQueues } from "./state/results.ts";
import { loadWorkspace } from "./state/tabs.ts";
import { loadVariables } from "./state/variables.ts";
import tour from "./tour.console?raw";

async function start(root: HTMLElement): Promise<void> {
  // Typing never waits for the network.
  const configLoaded = loadConfig();
  await Promise.all([loadWorkspace(tour), loadVariables()]);
  followAppearance();
  root.replaceChildren();
  render(<App />, root);
  forgetStaleHost();
  watchCluster();
  protectStorage();
  stopAbandonedQueues();
  await configLoaded;
  watchLinks();
}

start(document.getElementById("app") ?? document.body);
