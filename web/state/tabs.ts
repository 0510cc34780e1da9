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
import { notify } from "./notices.ts";
import { loadPreferences, windowPreference } from "./preferences.ts";
import { Collection, newId } from "./storage/collection.ts";
import { damagedRecords, failure } from "./storage/problem.ts";
import { originalOf } from "./storage/record.ts";

export { storageProblem } from "./storage/problem.ts";

export const CLOSED_TABS_KEPT = 200;
const CLOSED_TABS_IN_MEMORY = 20;
/** Fixed, so that two browser tabs on a first visit make one tour between them. */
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
  /** Always the latest text. Typing does not wake subscribers of `tabs`. */
  readonly text: string;
  readonly closedAt?: number;
  /** Names the link that opened the tab. */
  readonly link?: string;
}

// Apart, so that renaming a tab never conflicts with typing in it, and damaged details cost no text.
const texts = new Collection("texts", v.string(), { keepsConflicts: true });
const details = new Collection("tabs", detailsSchema);
const activeId = windowPreference("activeTab", "", v.string());
let replacingId: string | undefined;
let hasEarlierVisit = false;

/** True once the user has typed or imported something on this page. Opening a link does not count. */
export const hasOwnWork: Signal<boolean> = signal(false);

const everyTab = computed(() => texts.ids().map((id) => ({ id, details: detailsOf(id) })));

/** The open tabs, in order. Never empty once the workspace has loaded. */
export const tabs: ReadonlySignal<Tab[]> = computed(() =>
  everyTab.value
    .filter((tab) => tab.details.closedAt === undefined)
    .sort((left, right) => left.details.position - right.details.position || left.id.localeCompare(right.id))
    .map(({ id }) => tabOf(id)),
);

/** The tabs that can be reopened, last closed first. */
export const closedTabs: ReadonlySignal<Tab[]> = computed(() =>
  everyTab.value
    .filter((tab) => tab.details.closedAt !== undefined)
    .sort((left, right) => (right.details.closedAt ?? 0) - (left.details.closedAt ?? 0))
    .map(({ id }) => tabOf(id)),
);

/** The tabs whose undo history and responses stay in memory: the open ones and the last few closed. */
export const keptTabIds: ReadonlySignal<ReadonlySet<string>> = computed(
  () => new Set([...tabs.value, ...closedTabs.value.slice(0, CLOSED_TABS_IN_MEMORY)].map(({ id }) => id)),
);

export const activeTab: ReadonlySignal<Tab | undefined> = computed(
  () => tabs.value.find(({ id }) => id === activeId.value) ?? tabs.value[0],
);

/** Opens what is stored, or `firstText` on a first visit. Never rejects: see `storageProblem`. */
export async function loadWorkspace(firstText: string): Promise<void> {
  await Promise.all([texts.load(), details.load(), loadPreferences()]);
  hasEarlierVisit = !isFirstVisit();
  // A tour that cannot be saved yet must not meet a stored one later.
  if (!hasEarlierVisit) seedTab(failure.value ? newId() : TOUR_ID, "Tour", firstText);
  effect(announceCopies);
  effect(() => {
    if (tabs.value.length === 0) untracked(() => seedTab(newId(), unusedTitle(), ""));
  });
  // Pinned, so that what another browser tab opens or moves never changes the tab being typed in.
  effect(() => {
    if (activeTab.value) activeId.value = activeTab.value.id;
  });
}

/** Whether the workspace was there before this page loaded it. */
export function isReturnVisit(): boolean {
  return hasEarlierVisit;
}

export function activateTab(id: string): void {
  if (tabs.value.some((tab) => tab.id === id)) activeId.value = id;
}

/** Adds a tab at the end, activates it and gives its id. */
export function openTab({ title, text, link }: { title?: string; text: string; link?: string }): string {
  const id = newId();
  batch(() => {
    details.set(id, { title: title?.trim() || unusedTitle(), position: endPosition(), link });
    texts.set(id, text);
    activeId.value = id;
    if (text !== "" && link === undefined) hasOwnWork.value = true;
  });
  return id;
}

/** Adds tabs at the end, those with a `closedAt` as closed ones, and gives their ids. */
export function addTabs(added: Omit<Tab, "id">[]): string[] {
  const start = endPosition();
  hasOwnWork.value = true;
  return batch(() =>
    added.map(({ title, text, closedAt }, index) => {
      const id = newId();
      details.set(id, { title, position: start + index, closedAt });
      texts.set(id, text);
      return id;
    }),
  );
}

/** Puts an open tab at that index of `tabs`. */
export function moveTab(id: string, index: number): void {
  const order = tabs.value.map((tab) => tab.id);
  if (!order.includes(id) || order[index] === undefined || order[index] === id) return;
  const others = order.filter((other) => other !== id).map((other) => detailsOf(other).position);
  const before = others[index - 1] ?? Math.min(...others) - 2;
  const after = others[index] ?? endPosition() + 1;
  const position = (before + after) / 2;
  // Only the moved tab is written where possible, so that a rename in another browser tab survives.
  if (before < position && position < after) {
    details.set(id, { ...detailsOf(id), position });
    return;
  }
  order.splice(order.indexOf(id), 1);
  order.splice(index, 0, id);
  batch(() => {
    for (const [place, other] of order.entries())
      details.set(other, { ...detailsOf(other), position: place });
  });
}

/** Moves a tab to `closedTabs`. A blank one is discarded. */
export function closeTab(id: string): void {
  const index = tabs.value.findIndex((tab) => tab.id === id);
  if (index < 0) return;
  const neighbour = tabs.value[index + 1] ?? tabs.value[index - 1];
  const closedAt = Math.max(Date.now(), ...everyTab.value.map((tab) => (tab.details.closedAt ?? 0) + 1));
  batch(() => {
    if (neighbour && activeTab.value?.id === id) activeId.value = neighbour.id;
    if (texts.get(id)?.trim()) details.set(id, { ...detailsOf(id), closedAt });
    else discardTab(id);
    for (const oldest of closedTabs.value.slice(CLOSED_TABS_KEPT)) discardTab(oldest.id);
  });
}

/** Brings back a closed tab, by default the last one, and activates it. */
export function reopenTab(id: string | undefined = closedTabs.value[0]?.id): void {
  if (id === undefined || texts.get(id) === undefined) return;
  batch(() => {
    details.set(id, { ...detailsOf(id), closedAt: undefined });
    activeId.value = id;
  });
}

/** Deletes a tab for good. */
export function discardTab(id: string): void {
  batch(() => {
    texts.remove(id);
    details.remove(id);
  });
}

export function renameTab(id: string, title: string): void {
  if (title.trim()) details.set(id, { ...detailsOf(id), title: title.trim() });
}

/** Records an edit. `read` is called only when the text is needed, so it must read a snapshot. */
export function editTab(id: string, read: () => string): void {
  // An editor that takes over another browser tab's text reports that as an edit, which it is not.
  if (id === replacingId) return;
  texts.setLazily(id, read);
  hasOwnWork.value = true;
}

/** Hears of text that another browser tab changed. Returns a way to stop. */
export function onTabReplaced(listener: (id: string, text: string) => void): () => void {
  return texts.onReplaced((id) => {
    const text = texts.get(id);
    if (text === undefined) return;
    replacingId = id;
    try {
      listener(id, text);
    } finally {
      replacingId = undefined;
    }
  });
}

function isFirstVisit(): boolean {
  // A database that is newer than this page, or held by another, comes from an earlier visit.
  if (["VersionError", "TimeoutError"].includes(failure.value?.name ?? "")) return false;
  return texts.ids().length + details.ids().length + damagedRecords.value.length === 0;
}

function announceCopies(): void {
  for (const id of texts.ids()) {
    if (originalOf(id) === undefined || details.get(id)) continue;
    const copy = detailsOf(id);
    details.seed(id, copy);
    const message = `Two browser tabs changed the same text. The other version is kept as "${copy.title}".`;
    notify({ kind: "info", message });
  }
}

function tabOf(id: string): Tab {
  const { title, closedAt, link } = detailsOf(id);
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
function detailsOf(id: string): Details {
  const own = details.get(id);
  if (own) return own;
  const originalId = originalOf(id);
  if (originalId === undefined) return { title: "Recovered", position: 0 };
  const original = detailsOf(originalId);
  return { ...original, title: `${original.title} (conflicting copy)`, closedAt: undefined };
}

function seedTab(id: string, title: string, text: string): void {
  batch(() => {
    details.seed(id, { title, position: endPosition() });
    texts.seed(id, text);
  });
}

function endPosition(): number {
  return Math.max(0, ...everyTab.value.map((tab) => tab.details.position)) + 1;
}

function unusedTitle(): string {
  const taken = new Set(tabs.value.map(({ title }) => title));
  let number = 1;
  while (taken.has(`Tab ${number}`)) number += 1;
  return `Tab ${number}`;
}
