// A browser profile for the page's stores, with nothing rendered. Timers stand still and messages
// between windows wait for `deliver`, so a test decides the order of everything.
import "fake-indexeddb/auto";
import { IDBFactory } from "fake-indexeddb";
import { openDB } from "idb";
import { afterEach, beforeEach, vi } from "vitest";
import { createPage } from "../../web/app/page.ts";

export const TOUR = "GET /";

class MemoryStorage {
  getItem(key) {
    return Object.hasOwn(this, key) ? this[key] : null;
  }
  setItem(key, value) {
    this[key] = value;
  }
  removeItem(key) {
    delete this[key];
  }
}

let channels = [];

class HeldChannel extends EventTarget {
  inbox = [];
  constructor() {
    super();
    channels.push(this);
  }
  postMessage(data) {
    for (const other of channels) if (other !== this) other.inbox.push(data);
  }
}

export function newProfile() {
  channels = [];
  vi.clearAllTimers();
  vi.stubGlobal("indexedDB", new IDBFactory());
  vi.stubGlobal("localStorage", new MemoryStorage());
  vi.stubGlobal("BroadcastChannel", HeldChannel);
}

export function useProfile() {
  beforeEach(() => {
    vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "setInterval", "clearInterval"] });
    newProfile();
  });
  afterEach(() => {
    vi.useRealTimers();
    vi.restoreAllMocks();
    vi.unstubAllGlobals();
  });
}

/** Creates and loads a page, as a new browser tab does. Pass a window's `session` to reload it. */
export async function openWindow({ session = new MemoryStorage(), beforeLoad = (_page) => {} } = {}) {
  const events = new EventTarget();
  vi.stubGlobal("window", events);
  vi.stubGlobal("document", events);
  vi.stubGlobal("sessionStorage", session);
  const page = createPage();
  beforeLoad(page);
  const loading = page.tabs.load(TOUR);
  const channel = channels.at(-1);
  const { isFirstVisit } = await loading;

  return {
    ...page,
    isFirstVisit,
    save: page.storage.save,
    session,
    texts: () => page.tabs.opened.value.map(({ text }) => text),
    titles: () => page.tabs.opened.value.map(({ title }) => title),
    type: (text) => page.tabs.edit(page.tabs.active.value.id, () => text),
    /** False if a listener cancelled the event. */
    fire: (type) => events.dispatchEvent(new Event(type, { cancelable: true })),
    async deliver() {
      for (const data of channel.inbox.splice(0))
        channel.dispatchEvent(new MessageEvent("message", { data }));
      await page.storage.save();
    },
    /** Closes the window before the database gets its last write. */
    async closeAbruptly() {
      const frozen = vi.spyOn(IDBDatabase.prototype, "transaction").mockImplementation(() => {
        throw new DOMException("The page is gone.", "InvalidStateError");
      });
      const setItem = vi.spyOn(MemoryStorage.prototype, "setItem");
      events.dispatchEvent(new Event("pagehide"));
      setItem.mockImplementation(() => {});
      await page.storage.save();
      setItem.mockRestore();
      frozen.mockRestore();
    },
  };
}

/** Works on the database directly, creating it in format 1 if need be. */
export async function withDatabase(work, version = 1) {
  const database = await openDB("searchpad", version, {
    upgrade(created, oldVersion) {
      if (oldVersion > 0) return;
      created.createObjectStore("records");
      created.createObjectStore("setAside", { autoIncrement: true });
    },
  });
  try {
    return await work(database);
  } finally {
    database.close();
  }
}
