import { BAR_CLASS, type Bar, createBar, type Settings } from "./bar.ts";
import { findFrame, findRequests, forgetText } from "./blocks.ts";

const STARTED = Symbol.for("searchpad.embed");
/** Docusaurus sets it to "false" until React has hydrated the page. An added element would break that. */
const HYDRATED = "data-has-hydrated";
const BATCH_MILLISECONDS = 30;

const bars = new WeakMap<Element, Bar>();

/** Gives each Console block one bar, and removes the bars of blocks that are gone and those that the site has cloned. */
function decorate(settings: Settings): void {
  if (document.documentElement.getAttribute(HYDRATED) === "false") return;
  // All styles are read before the page is changed, so that it is laid out once.
  const blocks = [...document.querySelectorAll("pre")].flatMap((pre) => {
    const text = findRequests(pre);
    if (!text) return [];
    const frame = findFrame(pre);
    const bar = bars.get(pre) ?? createBar(settings, getComputedStyle(frame).marginBottom);
    bars.set(pre, bar);
    bar.setText(text);
    return { frame, element: bar.element };
  });

  const wanted = new Set<Element>(blocks.map(({ element }) => element));
  for (const element of document.querySelectorAll(`.${BAR_CLASS}`)) {
    if (!wanted.has(element)) element.remove();
  }
  for (const { frame, element } of blocks) {
    if (frame.nextElementSibling !== element) frame.after(element);
  }
}

function watch(settings: Settings): void {
  let isScheduled = false;
  new MutationObserver((records) => {
    for (const { target } of records) forgetText(target);
    if (isScheduled) return;
    isScheduled = true;
    setTimeout(() => {
      isScheduled = false;
      decorate(settings);
    }, BATCH_MILLISECONDS);
  }).observe(document, {
    subtree: true,
    childList: true,
    characterData: true,
    attributeFilter: ["class", "data-lang", "data-language", HYDRATED],
  });
  decorate(settings);
}

/** Call it while the script first runs. A module has no `currentScript`, but a stack trace names its URL. */
function readSettings(): Settings {
  const trace = new Error().stack ?? "";
  const tag =
    document.currentScript ?? [...document.scripts].find(({ src }) => src && trace.includes(`${src}:`));
  const address = tag instanceof HTMLScriptElement ? tag.src : /https?:\/\/[^/]+/.exec(trace)?.[0];
  return { base: new URL("/", address).href, curlHost: tag?.dataset.curlHost?.trim() || undefined };
}

if (!(STARTED in window)) {
  Reflect.set(window, STARTED, true);
  watch(readSettings());
}
