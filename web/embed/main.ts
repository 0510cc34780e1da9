import { BAR_CLASS, type Bar, createBar } from "./bar.ts";
import { forgetText, frameOf, requestsIn } from "./blocks.ts";
import { readSettings, type Settings } from "./settings.ts";

const STARTED = Symbol.for("searchpad.embed");
/** Docusaurus sets it to "false" until React has taken over, which a foreign element would upset. */
const HYDRATED = "data-has-hydrated";
const BATCH_MILLISECONDS = 30;

const bars = new WeakMap<Element, Bar>();

/** Gives each Console block one bar, and removes every other: those left behind, and lifeless copies. */
function decorate(settings: Settings): void {
  if (document.documentElement.getAttribute(HYDRATED) === "false") return;
  // All styles are read before the page is changed, so that it is laid out once.
  const blocks = [...document.querySelectorAll("pre")].flatMap((pre) => {
    const text = requestsIn(pre);
    if (!text) return [];
    const frame = frameOf(pre);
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

if (!(STARTED in window)) {
  Reflect.set(window, STARTED, true);
  watch(readSettings());
}
