import { linkTo } from "../../core/sharing/link.ts";
import { describeError } from "../../core/text/wording.ts";
import { copyAsCurl } from "./curl.ts";
import type { Settings } from "./settings.ts";

export const BAR_CLASS = "searchpad-buttons";

const BAR_STYLE = `display:flex;flex-wrap:wrap;justify-content:flex-end;align-items:center;gap:6px;
padding:6px;font:13px/18px system-ui,sans-serif;user-select:none`;
/** All colours come from the site's text, so they follow its theme. */
const CONTROL_STYLE = `all:revert;padding:3px 10px;border:1px solid;border-radius:6px;background:none;
border-color:color-mix(in srgb,currentColor 35%,transparent);color:inherit;font:inherit;
text-decoration:none;white-space:nowrap;cursor:pointer`;
/** A failure is a sentence or two, so it gets a row of its own and the buttons stay where they are. */
const FAILURE_STYLE = "order:1;width:100%;text-align:end";
const CONFIRMATION_MILLISECONDS = 3000;

export interface Bar {
  element: HTMLElement;
  setText(text: string): void;
}

/** The buttons of one block. `gap` is the block's bottom margin, which moves below them. */
export function createBar(settings: Settings, gap: string): Bar {
  const element = styled("div", `${BAR_STYLE};margin:-${gap} 0 ${gap}`);
  const status = styled("span", "");
  const link = styled("a", CONTROL_STYLE);
  const button = styled("button", CONTROL_STYLE);
  element.className = BAR_CLASS;
  status.setAttribute("role", "status");
  Object.assign(link, { textContent: "Open in Console", target: "_blank", rel: "noopener" });
  Object.assign(button, { textContent: "Copy as curl", type: "button", onclick: copy });
  element.append(status, link, button);

  let text = "";
  let clearing: number | undefined;

  function say(message: string, style = ""): void {
    clearTimeout(clearing);
    status.style.cssText = style;
    status.textContent = message;
  }

  async function copy(): Promise<void> {
    say("Copying…");
    try {
      await copyAsCurl(text, settings);
      say("Copied.");
      clearing = window.setTimeout(say, CONFIRMATION_MILLISECONDS, "");
    } catch (error) {
      say(`Nothing was copied. ${describeError(error)}`, FAILURE_STYLE);
    }
  }

  function setText(latest: string): void {
    if (latest === text) return;
    text = latest;
    try {
      link.href = linkTo(settings.base, text);
      say("");
    } catch (error) {
      link.removeAttribute("href");
      say(describeError(error), FAILURE_STYLE);
    }
  }

  return { element, setText };
}

/** A Content-Security-Policy that forbids inline styles still allows those set through the object model. */
function styled<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  style: string,
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  element.style.cssText = style;
  return element;
}
