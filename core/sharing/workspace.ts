import * as v from "valibot";
import { isNestedTooDeep, MAX_NESTING } from "../json/tokens.ts";

const MAX_TABS = 5000;
const MAX_VARIABLES = 5000;
const MAX_HISTORY = 5000;
const LAST_DATE = 8.64e15;
const MARK = /^\s*\{[\s\S]*?"format"\s*:\s*"searchpad-workspace"/;

const timeSchema = v.pipe(v.number(), v.minValue(0), v.maxValue(LAST_DATE));
const variablesSchema = v.optional(v.array(v.object({ name: v.string(), value: v.string() })), []);

const tabSchema = v.object({
  title: v.pipe(
    v.string(),
    v.transform((title) => title.trim() || "Untitled"),
  ),
  text: v.string(),
  closedAt: v.optional(timeSchema),
  variables: variablesSchema,
});

const historySchema = v.object({
  text: v.optional(v.string()),
  title: v.string(),
  host: v.optional(v.string()),
  status: v.optional(v.pipe(v.number(), v.integer())),
  label: v.optional(v.string()),
  tone: v.optional(v.string()),
  milliseconds: v.pipe(v.number(), v.finite()),
  time: timeSchema,
});

const workspaceSchema = v.object({
  format: v.literal("searchpad-workspace"),
  version: v.literal(1),
  tabs: v.array(tabSchema),
  variables: variablesSchema,
  history: v.optional(v.array(historySchema), []),
  /** Each setting checks its own value. */
  settings: v.optional(v.record(v.string(), v.unknown()), {}),
  /** Damaged records, for a person to read. They are never imported. */
  setAside: v.optional(v.array(v.unknown()), []),
});

export type Workspace = v.InferOutput<typeof workspaceSchema>;
export type WorkspaceTab = v.InferOutput<typeof tabSchema>;

/** Tells whether the text, or the start of it, says that it is a workspace export. */
export function isWorkspace(text: string): boolean {
  return MARK.test(text);
}

/** Returns the whole workspace, or throws an error that names the cause. */
export function parseWorkspace(text: string): Workspace {
  const content = parseJson(text);
  if (v.is(v.object({ version: v.pipe(v.number(), v.gtValue(1)) }), content)) {
    throw new Error("It comes from a newer version of Searchpad. Update Searchpad to import it.");
  }
  const result = v.safeParse(workspaceSchema, content, { abortEarly: true });
  if (!result.success) {
    const [issue] = result.issues;
    const reason =
      issue.input === undefined ? "is missing" : `should be ${issue.expected ?? "an ordinary number"}`;
    throw new Error(`This workspace export is damaged: ${v.getDotPath(issue)} ${reason}.`);
  }
  const { tabs, variables, history } = result.output;
  const variableCount = tabs.reduce((count, tab) => count + tab.variables.length, variables.length);
  checkCount(tabs.length, MAX_TABS, "tabs");
  checkCount(variableCount, MAX_VARIABLES, "variables");
  checkCount(history.length, MAX_HISTORY, "history entries");
  return result.output;
}

function parseJson(text: string): unknown {
  if (isNestedTooDeep(text)) throw new Error(`It is nested more than ${MAX_NESTING} levels deep.`);
  try {
    return JSON.parse(text);
  } catch (cause) {
    const detail = cause instanceof Error ? cause.message : "";
    throw new Error(`This workspace export is cut short or is not valid JSON. ${detail}`, { cause });
  }
}

function checkCount(count: number, limit: number, noun: string): void {
  if (count > limit) throw new Error(`It has ${count} ${noun}, and the limit is ${limit}.`);
}

/**
 * Finds for each incoming tab a present one with the same title and text. None is matched twice.
 * Tabs that are both open or both closed are matched first, so that importing a file again changes nothing.
 */
export function matchTabs<Present extends Omit<WorkspaceTab, "variables">>(
  incoming: readonly WorkspaceTab[],
  present: readonly Present[],
): Map<WorkspaceTab, Present> {
  const matches = new Map<WorkspaceTab, Present>();
  const taken = new Set<Present>();
  for (const needsSameState of [true, false]) {
    const describe = ({ title, text, closedAt }: Omit<WorkspaceTab, "variables">): string =>
      JSON.stringify([needsSameState && closedAt !== undefined, title, text]);
    // Reversed, so that `pop` gives the first of several equal tabs.
    const free = Map.groupBy(present.filter((tab) => !taken.has(tab)).reverse(), describe);
    for (const tab of incoming.filter((candidate) => !matches.has(candidate))) {
      const match = free.get(describe(tab))?.pop();
      if (!match) continue;
      taken.add(match);
      matches.set(tab, match);
    }
  }
  return matches;
}
