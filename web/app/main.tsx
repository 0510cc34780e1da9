import "../ui/styles.css";
import { render } from "preact";
import { exportWorkspace } from "../features/files/export.ts";
import { protectStorage } from "../features/settings/persistence.ts";
import { followAppearance } from "../features/settings/settings.ts";
import { page } from "../state/page.ts";
import tour from "../tour.console?raw";
import { App } from "./app.tsx";
import { createCommands } from "./commands.tsx";
import { createNamesLoader, startConnection } from "./connection.tsx";
import { createSending } from "./responses.tsx";

async function show(root: HTMLElement): Promise<void> {
  const [{ isFirstVisit }] = await Promise.all([page.tabs.load(tour), page.variables.load()]);
  followAppearance(page.settings);
  root.replaceChildren();
  render(<App page={page} />, root);
  protectStorage(page, { isFirstVisit, onExport: () => exportWorkspace(page) });
  page.sending.watch();
}

page.sending = createSending(page);
page.loadNames = createNamesLoader(page);
page.commands = createCommands(page);
// The editor is shown without waiting for the network.
void startConnection(page, show(document.getElementById("app") ?? document.body));
