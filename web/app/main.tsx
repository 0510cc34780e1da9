import { page } from "../state/page.ts";
import { NotifyContext } from "../ui/notices.ts";
import "../ui/styles/tokens.css";
import "../ui/styles/base.css";
import "../ui/styles/forms.css";
import { render } from "preact";
import { protectStorage } from "../features/files/persistence.ts";
import { followAppearance } from "../features/settings/appearance.ts";
import { loadWorkspace } from "../state/tabs.ts";
import { loadVariables } from "../state/variables.ts";
import tour from "../tour.console?raw";
import { App } from "./app.tsx";
import { commands } from "./commands/table.ts";
import { createNamesLoader, startConnection } from "./connection.tsx";
import { createSending } from "./responses.tsx";

async function start(root: HTMLElement): Promise<void> {
  await Promise.all([loadWorkspace(tour), loadVariables()]);
  followAppearance();
  root.replaceChildren();
  render(
    <NotifyContext value={page.notify}>
      <App page={page} />
    </NotifyContext>,
    root,
  );
  protectStorage();
  page.sending.watch();
}

page.sending = createSending(page);
page.loadNames = createNamesLoader(page);
page.commands = commands;
// Typing never waits for the network.
void startConnection(page, start(document.getElementById("app") ?? document.body));
