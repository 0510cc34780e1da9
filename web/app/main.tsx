import "../ui/styles.css";
import { render } from "preact";
import { exportWorkspace } from "../features/files/export.ts";
import { protectStorage } from "../features/settings/persistence.ts";
import { followAppearance } from "../features/settings/settings.ts";
import tour from "../tour.console?raw";
import { App } from "./app.tsx";
import { startConnection } from "./connection.tsx";
import { createPage, type Page } from "./page.ts";

async function show(page: Page, root: HTMLElement): Promise<void> {
  const [{ isFirstVisit }] = await Promise.all([page.tabs.load(tour), page.variables.load()]);
  followAppearance(page.settings);
  root.replaceChildren();
  render(<App page={page} />, root);
  protectStorage(page, { isFirstVisit, onExport: () => exportWorkspace(page) });
  page.sending.watch();
}

const page = createPage();
// The editor is shown without waiting for the network.
void startConnection(page, show(page, document.getElementById("app") ?? document.body));
