import type { WorkspaceTab } from "./workspace.ts";

/**
 * For each incoming tab, the present one with the same title and text, if any. None is matched twice,
 * and an open one goes to an open one first, so that a second import finds everything as it is.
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
    // Reversed, so that `pop` gives the first of several twins.
    const free = Map.groupBy(present.filter((tab) => !taken.has(tab)).reverse(), describe);
    for (const tab of incoming.filter((candidate) => !matches.has(candidate))) {
      const twin = free.get(describe(tab))?.pop();
      if (!twin) continue;
      taken.add(twin);
      matches.set(tab, twin);
    }
  }
  return matches;
}
