import axe from "axe-core";
import type { Page } from "playwright-core";

/** What axe-core rates serious or critical on the page as it stands, one line for each element. */
export async function seriousFindings(page: Page): Promise<string[]> {
  if (!(await page.evaluate(() => "axe" in globalThis))) await page.evaluate(axe.source);
  const { violations } = await page.evaluate<axe.AxeResults>('axe.run({ resultTypes: ["violations"] })');
  return violations
    .filter(({ impact }) => impact === "serious" || impact === "critical")
    .flatMap(({ id, nodes }) => nodes.map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`));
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
