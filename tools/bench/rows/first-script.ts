import { editor } from "../../../test/support/browser.ts";
import { launchBrowser } from "../../../test/support/chromium.ts";
import { FIRST_SCRIPT_BYTES, firstScripts } from "../../../test/support/first-scripts.ts";
import { startServer } from "../../../test/support/server.ts";
import { figure, type Row } from "../row.ts";

// The scripts that the built page's HTML names, each gzipped at the default level. To show that no other is
// needed, Chromium opens the page with every other script held back, and a typed text has to appear.

async function typeWithOnly(scripts: string[], url: string): Promise<void> {
  const browser = await launchBrowser();
  try {
    const page = await browser.newPage();
    await page.route(
      ({ href }) => href.endsWith(".js") && !scripts.includes(href),
      () => undefined,
    );
    await page.goto(url);
    await editor(page).pressSequentially("# typed ");
    await editor(page).getByText("# typed").waitFor();
  } finally {
    await browser.close();
  }
}

export const measure: Row = async () => {
  const server = await startServer();
  try {
    const { urls, bytes } = await firstScripts(server.url);
    await typeWithOnly(urls, server.url);
    return [
      {
        work: "Script needed before the first keystroke",
        ours: figure(bytes / 1000, "kB gzipped"),
        beside: "",
        ratio: "",
        target: `at most ${FIRST_SCRIPT_BYTES / 1000} kB`,
        isMet: bytes <= FIRST_SCRIPT_BYTES,
      },
    ];
  } finally {
    await server.close();
  }
};
