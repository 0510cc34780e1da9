import axe from "axe-core";
import type { Page } from "playwright-core";

/** The rules that can rate a violation serious or critical. Running the others would only cost time. */
const SERIOUS_RULES = Reflect.get(axe, "_audit")
  .rules.filter(
    ({ enabled, tags }) => enabled && !tags.includes("experimental") && !tags.includes("deprecated"),
  )
  .filter(({ impact }) => impact !== "minor" && impact !== "moderate")
  .map(({ id }) => id);

/** The only rules whose result depends on the theme. */
const COLOUR_RULES = ["color-contrast", "link-in-text-block"];

/** What axe-core rates serious or critical on the page as it stands, one line for each element. */
export async function findViolations(page: Page, rules = SERIOUS_RULES): Promise<string[]> {
  if (!(await page.evaluate(() => "axe" in globalThis))) await page.evaluate(axe.source);
  // Only these lines leave the page, because the whole report is slow to copy.
  return page.evaluate(async (runOnly) => {
    const { violations } = await globalThis.axe.run({ runOnly, resultTypes: ["violations"] });
    return violations.flatMap(({ id, nodes }) =>
      nodes.map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`),
    );
  }, rules);
}

/** Checks the page in the light theme, and its colours again in the dark one. */
export async function findViolationsInBothThemes(page: Page): Promise<string[]> {
  await page.emulateMedia({ colorScheme: "dark", reducedMotion: "reduce" });
  const dark = await findViolations(page, COLOUR_RULES);
  await page.emulateMedia({ colorScheme: "light" });
  return [...(await findViolations(page)), ...dark.map((violation) => `dark ${violation}`)];
}

/** The controls that lie partly off the screen's sides, with nothing to scroll them into sight. */
export function controlsOutOfReach(page: Page): Promise<string[]> {
  return page.evaluate(() => {
    function scrollsSideways(element: Element | null): boolean {
      if (!element || element.matches("dialog")) return false;
      return (
        /auto|scroll/.test(getComputedStyle(element).overflowX) || scrollsSideways(element.parentElement)
      );
    }
    const controls = document.querySelectorAll("button, input, select, textarea, a, dialog, [tabindex]");
    const outside = [...controls].filter((control) => {
      const { left, right } = control.getBoundingClientRect();
      return (left < -0.5 || right > innerWidth + 0.5) && !scrollsSideways(control.parentElement);
    });
    const overflowing = [document.documentElement, ...document.querySelectorAll(".app, dialog")].filter(
      ({ scrollWidth, clientWidth }) => scrollWidth > clientWidth,
    );
    return [...outside, ...overflowing].map(({ outerHTML }) => outerHTML.slice(0, 120));
  });
}
