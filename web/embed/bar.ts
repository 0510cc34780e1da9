import { createLink } from "../../core/sharing/link.ts";
import { describeError } from "../../core/text/wording.ts";
import { writeToClipboard } from "../ui/platform.ts";
import { CONVERTER_PATH } from "./paths.ts";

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

export interface Settings {
  /** The root of the Searchpad that served this script. */
  base: string;
  curlHost?: string;
}

export interface Bar {
  element: HTMLElement;
  setText(text: string): void;
}

/** The buttons of one block. `gap` is the block's bottom margin, which moves below them. */
export function createBar(settings: Settings, gap: string): Bar {
  const element = createStyled("div", `${BAR_STYLE};margin:-${gap} 0 ${gap}`);
  const status = createStyled("span", "");
  const link = createStyled("a", CONTROL_STYLE);
  const button = createStyled("button", CONTROL_STYLE);
  element.className = BAR_CLASS;
  status.setAttribute("role", "status");
  Object.assign(link, { textContent: "Open in Console", target: "_blank", rel: "noopener" });
  Object.assign(button, { textContent: "Copy as curl", type: "button", onclick: copy });
  element.append(status, link, button);

  let text = "";
  let clearing: number | undefined;

  function showStatus(message: string, style = ""): void {
    clearTimeout(clearing);
    status.style.cssText = style;
    status.textContent = message;
  }

  async function copy(): Promise<void> {
    showStatus("Copying…");
    try {
      await copyAsCurl(text, settings);
      showStatus("Copied.");
      clearing = window.setTimeout(showStatus, CONFIRMATION_MILLISECONDS, "");
    } catch (error) {
      showStatus(`Nothing was copied. ${describeError(error)}`, FAILURE_STYLE);
    }
  }

  function setText(latest: string): void {
    if (latest === text) return;
    text = latest;
    try {
      link.href = createLink(settings.base, text);
      showStatus("");
    } catch (error) {
      link.removeAttribute("href");
      showStatus(describeError(error), FAILURE_STYLE);
    }
  }

  return { element, setText };
}

/** A Content-Security-Policy that forbids inline styles still allows those set through the object model. */
function createStyled<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  style: string,
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  element.style.cssText = style;
  return element;
}

let failedLoads = 0;

/** Call it straight from the click. Rejects with a message for the reader. */
async function copyAsCurl(text: string, { base, curlHost }: Settings): Promise<void> {
  const commands = loadConverter(base).then(({ curlFor }) => curlFor(text, curlHost));
  if (await writeToClipboard(commands)) return;
  throw new Error("The browser did not allow copying. Allow it for this site.");
}

async function loadConverter(base: string): Promise<typeof import("./converter.ts")> {
  // A browser remembers that a module failed to load, so each new attempt needs a new URL.
  const url = new URL(CONVERTER_PATH + (failedLoads ? `?retry=${failedLoads}` : ""), base);
  try {
    return await import(url.href);
  } catch {
    failedLoads++;
    throw new Error(`The curl converter did not load from ${url.host}. Try again.`);
  }
}
