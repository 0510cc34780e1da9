import {
  batch,
  computed,
  effect,
  type ReadonlySignal,
  type Signal,
  signal,
  untracked,
} from "@preact/signals";
import * as v from "valibot";
import { createId } from "../../storage/collection.ts";
import type { Preferences } from "../../storage/preferences.ts";
import { findOriginalId } from "../../storage/record.ts";
import type { BrowserStorage } from "../../storage/storage.ts";
import type { Notify } from "../../ui/notices.ts";

export const CLOSED_TABS_KEPT = 200;
const CLOSED_TABS_IN_MEMORY = 20;
/** The id is fixed, so that two windows on a first visit make one tour between them. */
const TOUR_ID = "tour";

const detailsSchema = v.looseObject({
  title: v.string(),
  position: v.pipe(v.number(), v.finite()),
  closedAt: v.optional(v.number()),
  link: v.optional(v.string()),
});
type Details = v.InferOutput<typeof detailsSchema>;

export interface Tab {
  readonly id: string;
  readonly title: string;
  /** Always the latest text. Typing does not wake the subscribers of the lists of tabs. */
  readonly text: string;
  readonly closedAt?: number;
  /** Names the link that opened the tab. */
  readonly link?: string;
}

export interface Tabs {
  /** The open tabs, in order. Never empty once loaded. */
  readonly opened: ReadonlySignal<Tab[]>;
  /** The tabs that can be reopened, last closed first. */
  readonly closed: ReadonlySignal<Tab[]>;
  readonly active: ReadonlySignal<Tab | undefined>;
  /** The tabs whose undo history and responses stay in memory: the open ones and the last few closed. */
  readonly keptIds: ReadonlySignal<ReadonlySet<string>>;
  /** True once the user has typed or imported something on this page. Opening a link does not count. */
  readonly hasOwnWork: ReadonlySignal<boolean>;
  /** The tab whose name is being edited. */
  readonly renamingId: Signal<string | undefined>;
  /** Opens the stored tabs, or one with `firstText` on a first visit. Never rejects. */
  load(firstText: string): Promise<{ isFirstVisit: boolean }>;
  activate(id: string): void;
  /** Activates the tab that many positions to the right of the active one, wrapping around at the ends. */
  activateNeighbour(step: number): void;
  /** Adds a tab at the end, activates it and returns its id. */
  open(tab: { title?: string; text: string; link?: string }): string;
  /** Adds tabs at the end, those with a `closedAt` as closed ones, and returns their ids. */
  add(tabs: Omit<Tab, "id">[]): string[];
  /** Puts an open tab at that index of `opened`. */
  move(id: string, index: number): void;
  /** Moves a tab to `closed`. A blank one is discarded. */
  close(id: string): void;
  /** Like `close`, with a notice that offers to reopen the tab. */
  closeWithUndo(tab: Tab): void;
  /** How many more tabs can be closed before the oldest closed one is discarded. */
  countClosedRoom(): number;
  /** Brings back a closed tab, by default the last one, and activates it. */
  reopen(id?: string): void;
  /** Deletes a tab for good. */
  discard(id: string): void;
  /** Shows the field for the name of the active tab. */
  startRenaming(): void;
  rename(id: string, title: string): void;
  /** Records an edit. `read` is called only when the text is needed, so it must read a snapshot. */
  edit(id: string, read: () => string): void;
  /** Calls the listener when another window changes a tab's text. Returns a function that stops it. */
  onReplaced(listener: (id: string, text: string) => void): () => void;
}

export function createTabs(storage: BrowserStorage, preferences: Preferences, notify: Notify): Tabs {
  // Texts and details are stored apart, so that renaming a tab never conflicts with typing in it.
  const texts = storage.collection("texts", v.string(), { keepsConflicts: true });
  const details = storage.collection("tabs", detailsSchema);
  const activeId = preferences.perWindow("activeTab", "", v.string());
  const hasOwnWork = signal(false);
  const renamingId = signal<string>();
  let replacingId: string | undefined;

  const all = computed(() => texts.ids().map((id) => ({ ...readDetails(id), id })));
  const opened = computed(() =>
    all.value
      .filter(({ closedAt }) => closedAt === undefined)
      .sort((left, right) => left.position - right.position || left.id.localeCompare(right.id))
      .map(toTab),
  );
  const closed = computed(() =>
    all.value
      .filter(({ closedAt }) => closedAt !== undefined)
      .sort((left, right) => (right.closedAt ?? 0) - (left.closedAt ?? 0))
      .map(toTab),
  );
  const active = computed(() => opened.value.find(({ id }) => id === activeId.value) ?? opened.value[0]);

  async function load(firstText: string): Promise<{ isFirstVisit: boolean }> {
    await Promise.all([texts.load(), details.load(), preferences.load()]);
    const error = storage.error.value;
    // A database that is newer than this page, or held by another window, comes from an earlier visit.
    const isFirstVisit =
      !["VersionError", "TimeoutError"].includes(error?.name ?? "") &&
      texts.ids().length + details.ids().length + storage.damagedRecords.value.length === 0;
    // If storage is failing, a stored tour may turn up later, so this one gets an id of its own.
    if (isFirstVisit) seed(error ? createId() : TOUR_ID, "Tour", firstText);
    effect(announceCopies);
    effect(() => {
      if (opened.value.length === 0) untracked(() => seed(createId(), findUnusedTitle(), ""));
    });
    // Keep the active tab by its id, so that opening or moving tabs in another window does not change it.
    effect(() => {
      if (active.value) activeId.value = active.value.id;
    });
    return { isFirstVisit };
  }

  function move(id: string, index: number): void {
    const order = opened.value.map((tab) => tab.id);
    if (!order.includes(id) || order[index] === undefined || order[index] === id) return;
    const others = order.filter((other) => other !== id);
    const positions = others.map((other) => readDetails(other).position);
    const before = positions[index - 1] ?? Math.min(...positions) - 2;
    const after = positions[index] ?? findEndPosition() + 1;
    const position = (before + after) / 2;
    // Where possible only the moved tab is written, so that a rename in another window survives.
    if (before < position && position < after) {
      update(id, { position });
      return;
    }
    batch(() => {
      for (const [position, other] of others.toSpliced(index, 0, id).entries()) update(other, { position });
    });
  }

  function close(id: string): void {
    const index = opened.value.findIndex((tab) => tab.id === id);
    if (index < 0) return;
    const neighbour = opened.value[index + 1] ?? opened.value[index - 1];
    const closedAt = Math.max(Date.now(), (closed.value[0]?.closedAt ?? 0) + 1);
    batch(() => {
      if (neighbour && active.value?.id === id) activeId.value = neighbour.id;
      if (texts.get(id)?.trim()) update(id, { closedAt });
      else discard(id);
      for (const oldest of closed.value.slice(CLOSED_TABS_KEPT)) discard(oldest.id);
    });
  }

  function closeWithUndo({ id, title, text }: Tab): void {
    close(id);
    if (text.trim() === "") return;
    notify({ kind: "info", message: `Closed “${title}”.`, action: { label: "Undo", run: () => reopen(id) } });
  }

  function reopen(id = closed.value[0]?.id): void {
    if (id === undefined || texts.get(id) === undefined) return;
    batch(() => {
      update(id, { closedAt: undefined });
      activeId.value = id;
    });
  }

  function discard(id: string): void {
    batch(() => {
      texts.remove(id);
      details.remove(id);
    });
  }

  function store(text: string, tabDetails: Details): string {
    const id = createId();
    details.set(id, tabDetails);
    texts.set(id, text);
    return id;
  }

  function update(id: string, change: Partial<Details>): void {
    details.set(id, { ...readDetails(id), ...change });
  }

  function seed(id: string, title: string, text: string): void {
    batch(() => {
      details.seed(id, { title, position: findEndPosition() });
      texts.seed(id, text);
    });
  }

  function announceCopies(): void {
    for (const id of texts.ids()) {
      if (findOriginalId(id) === undefined || details.get(id)) continue;
      const copy = readDetails(id);
      details.seed(id, copy);
      const message = `Two browser tabs changed the same text. The other version is kept as "${copy.title}".`;
      notify({ kind: "info", message });
    }
  }

  function toTab({ id, title, closedAt, link }: Details & { id: string }): Tab {
    return {
      id,
      title,
      closedAt,
      link,
      get text(): string {
        return untracked(() => texts.get(id)) ?? "";
      },
    };
  }

  /** Every text is a tab, even one that has no details of its own. */
  function readDetails(id: string): Details {
    const own = details.get(id);
    if (own) return own;
    const originalId = findOriginalId(id);
    if (originalId === undefined) return { title: "Recovered", position: 0 };
    const original = readDetails(originalId);
    return { ...original, title: `${original.title} (conflicting copy)`, closedAt: undefined };
  }

  function findEndPosition(): number {
    return all.value.reduce((last, { position }) => Math.max(last, position), 0) + 1;
  }

  function findUnusedTitle(): string {
    const taken = new Set(opened.value.map(({ title }) => title));
    let number = 1;
    while (taken.has(`Tab ${number}`)) number += 1;
    return `Tab ${number}`;
  }

  return {
    opened,
    closed,
    active,
    keptIds: computed(
      () => new Set([...opened.value, ...closed.value.slice(0, CLOSED_TABS_IN_MEMORY)].map(({ id }) => id)),
    ),
    hasOwnWork,
    renamingId,
    load,
    move,
    close,
    closeWithUndo,
    countClosedRoom: () => Math.max(0, CLOSED_TABS_KEPT - closed.value.length),
    reopen,
    discard,
    activate(id) {
      if (opened.value.some((tab) => tab.id === id)) activeId.value = id;
    },
    activateNeighbour(step) {
      const ids = opened.value.map(({ id }) => id);
      activeId.value = ids.at((ids.indexOf(activeId.value) + step) % ids.length) ?? activeId.value;
    },
    open: ({ title, text, link }) =>
      batch(() => {
        activeId.value = store(text, {
          title: title?.trim() || findUnusedTitle(),
          position: findEndPosition(),
          link,
        });
        if (text !== "" && link === undefined) hasOwnWork.value = true;
        return activeId.value;
      }),
    add(added) {
      const start = findEndPosition();
      hasOwnWork.value = true;
      return batch(() =>
        added.map(({ title, text, closedAt }, index) =>
          store(text, { title, position: start + index, closedAt }),
        ),
      );
    },
    startRenaming() {
      renamingId.value = active.peek()?.id;
    },
    rename(id, title) {
      if (title.trim()) update(id, { title: title.trim() });
    },
    edit(id, read) {
      // An editor that takes over another window's text reports that as an edit, which it is not.
      if (id === replacingId) return;
      texts.setLazily(id, read);
      hasOwnWork.value = true;
    },
    onReplaced: (listener) =>
      texts.onReplaced((id) => {
        const text = texts.get(id);
        if (text === undefined) return;
        replacingId = id;
        try {
          listener(id, text);
        } finally {
          replacingId = undefined;
        }
      }),
  };
}
