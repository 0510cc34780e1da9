import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import { compile } from "../../cli/library.ts";
import { editor, editorText, open, responsePane, send, setEditorText } from "../support/browser.ts";
import { useRecordedPage } from "../support/recorded-page.ts";

const LONG = "word ".repeat(200);
const LIGHT = "rgb(255, 255, 255)";
const DARK = "rgb(20, 23, 28)";

const server = useRecordedPage((_request, response) => {
  response.writeHead(200, { "content-type": "application/json" }).end(`{"text":"${LONG}"}`);
});

async function openSettings(page: Page) {
  await page.getByRole("button", { name: "Settings" }).click();
  return page.getByRole("dialog", { name: "Settings" });
}

async function openWithResponse() {
  const page = await open(server.url);
  await setEditorText(page, `# ${LONG}\nGET a`);
  await send(page);
  await responsePane(page).locator(".cm-content").waitFor();
  return page;
}

const background = (page: Page) => page.evaluate(() => getComputedStyle(document.body).backgroundColor);

/** How far the worst line number is from its line, in pixels. */
function gutterDrift(page: Page) {
  return page.locator(".cm-editor").evaluateAll((panes) => {
    const drifts = panes.flatMap((pane) => {
      const numbers = [...pane.querySelectorAll(".cm-lineNumbers .cm-gutterElement")].slice(1);
      return [...pane.querySelectorAll(".cm-line")].map((line, index) =>
        Math.abs(line.getBoundingClientRect().top - numbers[index].getBoundingClientRect().top),
      );
    });
    return Math.max(...drifts);
  });
}

test("the font size applies to both panes, and a size out of range changes nothing", async () => {
  const page = await openWithResponse();
  const sizes = () =>
    page.locator(".cm-content").evaluateAll((panes) => panes.map((pane) => getComputedStyle(pane).fontSize));
  const field = (await openSettings(page)).getByLabel("Font size");
  await field.selectText();
  await field.pressSequentially("20");
  await expect.poll(sizes).toEqual(["20px", "20px"]);
  await expect.poll(() => gutterDrift(page)).toBeLessThan(1);

  for (const wrong of ["400", "0", "-3", "12.5", ""]) {
    await field.fill(wrong);
    await expect.poll(() => field.getAttribute("aria-invalid")).toBe("true");
    expect(await sizes()).toEqual(["20px", "20px"]);
  }
  await field.blur();
  await expect.poll(() => field.inputValue()).toBe("20");
  await page.reload();
  await expect.poll(sizes).toEqual(["20px"]);
});

test("wrapping is switched in both panes and in a tab that was not on show", async () => {
  const page = await openWithResponse();
  const scrollsSideways = () =>
    page
      .locator(".cm-scroller")
      .evaluateAll((panes) => panes.map((pane) => pane.scrollWidth > pane.clientWidth));
  expect(await scrollsSideways()).toEqual([false, false]);
  await page.getByRole("button", { name: "New tab" }).click();
  await (await openSettings(page)).getByLabel("Wrap long lines").uncheck();
  await page.keyboard.press("Escape");
  await page.getByRole("tab").first().click();
  await expect.poll(scrollsSideways).toEqual([true, true]);
  await expect.poll(() => gutterDrift(page)).toBeLessThan(1);

  await (await openSettings(page)).getByLabel("Wrap long lines").check();
  await expect.poll(scrollsSideways).toEqual([false, false]);
  await expect.poll(() => gutterDrift(page)).toBeLessThan(1);
});

test.for([
  ["light", LIGHT, "Dark", DARK],
  ["dark", DARK, "Light", LIGHT],
] as const)("a chosen theme overrides a %s system before the page's code runs", async (row) => {
  const [colorScheme, systemColour, choice, chosenColour] = row;
  const page = await open(server.url, { colorScheme, isFirstVisit: true });
  expect(await background(page)).toBe(systemColour);
  const dialog = await openSettings(page);
  await dialog.getByRole("radio", { name: choice }).check();
  await expect.poll(() => background(page)).toBe(chosenColour);

  const unstarted = await page.context().newPage();
  await unstarted.route("**/assets/*.js", (route) => route.abort());
  await unstarted.goto(`${server.url}/app/dev_tools`);
  expect(await background(unstarted)).toBe(chosenColour);
  expect(await unstarted.locator("script:not([src])").count()).toBe(0);

  await dialog.getByRole("radio", { name: "System" }).check();
  await expect.poll(() => background(page)).toBe(systemColour);
  await unstarted.reload();
  expect(await background(unstarted)).toBe(systemColour);
});

test("every switch is kept over a reload and reaches another browser tab", async () => {
  const page = await open(server.url);
  const other = await page.context().newPage();
  await other.goto(server.url);
  await openSettings(other);
  const switches = (await openSettings(page)).getByRole("checkbox");
  const states = (of: Page) =>
    of.getByRole("checkbox").evaluateAll((boxes) => boxes.map((box) => box.matches(":checked")));
  await switches.first().waitFor();
  const flipped = (await states(page)).map((state) => !state);
  for (const box of await switches.all()) await box.click();
  await expect.poll(() => states(other)).toEqual(flipped);
  await page.reload();
  await openSettings(page);
  await expect.poll(() => states(page)).toEqual(flipped);
});

test("with shortcuts off the keys do nothing, and the menu still runs their commands", async () => {
  const page = await open(server.url);
  const text = 'POST by-menu\n{"a":1}';
  await setEditorText(page, text);
  await (await openSettings(page)).getByLabel("Keyboard shortcuts").uncheck();
  await page.keyboard.press("Escape");
  for (const key of ["ControlOrMeta+Enter", "ControlOrMeta+i", "ControlOrMeta+;"])
    await editor(page).press(key);
  expect(await editorText(page)).toBe(text);
  expect(await responsePane(page).innerText()).toContain("The response will appear here");

  await page.getByRole("button", { name: "Commands" }).click();
  const item = page.getByRole("menuitem", { name: "Send", exact: true });
  expect(await item.innerText()).toBe("Send");
  await item.click();
  await expect.poll(() => server.requests.filter(({ url }) => url.startsWith("/by-menu")).length).toBe(1);
});

test("Help lists every shortcut that the menu shows, and its examples have no errors", async () => {
  const page = await open(server.url);
  await page.getByRole("button", { name: "Commands" }).click();
  const withKeys = page.getByRole("menuitem").filter({ has: page.locator(".menu-hint") });
  await withKeys.first().waitFor();
  const shown = await withKeys.allInnerTexts();
  expect(shown).toContain("Send\nCtrl+Enter".replace("Ctrl", process.platform === "darwin" ? "Cmd" : "Ctrl"));

  await page.getByRole("button", { name: "Help" }).click();
  const help = page.getByRole("dialog", { name: "Help" });
  await help.waitFor();
  const listed = await help.locator("dl > div").allInnerTexts();
  expect(shown.filter((row) => !listed.some((entry) => entry.startsWith(row)))).toEqual([]);

  const examples = await help.locator("pre").allInnerTexts();
  expect(examples.length).toBeGreaterThan(5);
  const { errors } = compile(examples.join("\n\n"), { index: "books", size: "1" });
  // `compile` sends nothing, so it has no previous response to read.
  expect(errors.map(({ message }) => message)).toEqual([expect.stringContaining("body._id")]);
});
