import { expect, test } from "vitest";
import { controlsOutOfReach, findViolations, findViolationsInBothThemes } from "../support/accessibility.ts";
import { open } from "../support/browser.ts";
import { answerForStates, visitEveryState } from "../support/page-states.ts";
import { startRecordedPage } from "../support/recorded-page.ts";

const WALK_MS = 300_000;

test("no state has a serious axe violation in either theme", { timeout: WALK_MS }, async () => {
  const page = await open((await startRecordedPage(answerForStates)).url, { reducedMotion: "reduce" });
  await visitEveryState(page, async (state) => {
    expect.soft(await findViolationsInBothThemes(page), state).toEqual([]);
  });
});

test("at 390 px every state fits, can be worked, and passes axe", { timeout: WALK_MS }, async () => {
  const { url } = await startRecordedPage(answerForStates);
  const page = await open(url, { viewport: { width: 390, height: 740 }, reducedMotion: "reduce" });
  await visitEveryState(page, async (state) => {
    expect.soft(await controlsOutOfReach(page), state).toEqual([]);
    expect.soft(await findViolations(page), state).toEqual([]);
  });
});

test("at 390 px the bar shows the whole name of the host", async () => {
  const { url } = await startRecordedPage(answerForStates);
  const page = await open(url, { viewport: { width: 390, height: 740 } });
  await page.getByRole("status").filter({ hasText: "OpenSearch" }).waitFor();
  const host = page.getByRole("banner").getByText("127.0.0.1");
  expect(await host.evaluate(({ scrollWidth, clientWidth }) => scrollWidth - clientWidth)).toBe(0);
});

test("the checks notice a nameless button beyond the edge", async () => {
  const page = await open((await startRecordedPage()).url);
  await page.evaluate(() => {
    document.body.appendChild(document.createElement("button")).style.cssText =
      "position: fixed; top: 0; left: 99.9%";
  });
  expect(await findViolations(page)).toEqual([expect.stringContaining("button-name")]);
  expect(await controlsOutOfReach(page)).toEqual([expect.stringContaining("<button")]);
});

test("the checks notice text that is too faint in the dark theme alone", async () => {
  const page = await open((await startRecordedPage()).url);
  await page.getByRole("heading", { name: "Searchpad" }).evaluate((heading) => {
    heading.style.color = "#333";
  });
  expect(await findViolationsInBothThemes(page)).toEqual([expect.stringMatching(/^dark color-contrast/)]);
});
