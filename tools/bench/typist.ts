import { setTimeout } from "node:timers/promises";
import type { Browser, CDPSession, Page } from "playwright-core";

/** After a key Chromium otherwise holds all tasks until the next frame, and the idle wait could not be told. */
export const TYPING_FLAGS = ["--disable-features=DeferRendererTasksAfterInput"];

/** What a run of keys cost, in milliseconds. */
export interface Timing {
  /** For each key, the time until it was painted. */
  keys: number[];
  /** All the processor time of the page's main thread, with what the keys caused later. */
  processor: number;
}

/**
 * Runs in the page. A key's time starts when the browser gets it, so it includes waiting behind other work, and
 * ends after the layout and paint of the first frame in which `selector` has other text. The idle wait from the
 * last change to that frame is not counted: the display adds 0 to 17 ms to any editor, which would hide the rest.
 */
function timeKeys(selector: string): { times: Promise<number>[]; stop: () => void } {
  const shown = (): string | undefined => document.querySelector(selector)?.textContent;
  const times: Promise<number>[] = [];

  function whenFree(): Promise<number> {
    return new Promise((resolve) => {
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = () => {
        resolve(performance.now());
        port1.close();
      };
      port2.postMessage(null);
    });
  }

  async function untilPainted(pressed: number): Promise<number> {
    const before = shown();
    let free = whenFree();
    const changes = new MutationObserver(() => {
      free = whenFree();
    });
    changes.observe(document.body, { subtree: true, childList: true, characterData: true });
    for (let frames = 0; frames < 60; frames++) {
      await new Promise(requestAnimationFrame);
      const [frameStart, ready] = [performance.now(), free];
      const frameEnd = await whenFree();
      if (shown() === before) continue;
      changes.disconnect();
      return frameEnd - pressed - Math.max(0, frameStart - (await ready));
    }
    throw new Error(`A key did not change ${selector}.`);
  }

  const onKey = ({ timeStamp }: KeyboardEvent): number => times.push(untilPainted(timeStamp));
  addEventListener("keydown", onKey, true);
  return { times, stop: () => removeEventListener("keydown", onKey, true) };
}

/** One page, and real key events sent to it on a schedule that does not wait for the page. */
export class Typist {
  readonly page: Page;
  readonly #session: CDPSession;
  #pressed = 0;

  private constructor(page: Page, session: CDPSession) {
    this.page = page;
    this.#session = session;
  }

  static async open(browser: Browser, url: string): Promise<Typist> {
    const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
    await page.goto(url);
    const session = await page.context().newCDPSession(page);
    await session.send("Performance.enable", { timeDomain: "threadTicks" });
    return new Typist(page, session);
  }

  /** Presses each character of `keys`, `\b` being Backspace, and times it until `selector` shows it. */
  async type(keys: string, selector: string): Promise<Timing> {
    const timer = await this.page.evaluateHandle(timeKeys, selector);
    const processorBefore = await this.#processorTime();
    const sent: Promise<unknown>[] = [];
    for (const key of keys) {
      sent.push(this.#press(key));
      await setTimeout(this.#nextPause());
    }
    await Promise.all(sent);
    const processor = (await this.#processorTime()) - processorBefore;
    const times = await timer.evaluate(({ times, stop }) => {
      stop();
      return Promise.all(times);
    });
    if (times.length !== keys.length) throw new Error(`${times.length} of ${keys.length} keys arrived.`);
    return { keys: times, processor };
  }

  /** From 30 to 70 ms, so that keys meet saving at every stage; now and then long enough to meet lint. */
  #nextPause(): number {
    this.#pressed++;
    return (this.#pressed % 20 === 0 ? 325 : 30) + ((this.#pressed * 17) % 41);
  }

  #press(key: string): Promise<unknown> {
    const event =
      key === "\b" ? { key: "Backspace", code: "Backspace", windowsVirtualKeyCode: 8 } : { key, text: key };
    return Promise.all([
      this.#session.send("Input.dispatchKeyEvent", { ...event, type: "keyDown" }),
      this.#session.send("Input.dispatchKeyEvent", { ...event, type: "keyUp" }),
    ]);
  }

  async #processorTime(): Promise<number> {
    const { metrics } = await this.#session.send("Performance.getMetrics");
    return (metrics.find(({ name }) => name === "TaskDuration")?.value ?? Number.NaN) * 1000;
  }
}

export function keysOf(timings: Timing[]): number[] {
  return timings.flatMap(({ keys }) => keys);
}

export function processorPerKey(timings: Timing[]): number {
  return timings.reduce((sum, { processor }) => sum + processor, 0) / keysOf(timings).length;
}
