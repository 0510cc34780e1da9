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
  const free = new Set(present);
  const isClosed = ({ closedAt }: { closedAt?: number }): boolean => closedAt !== undefined;
  for (const needsSameState of [true, false]) {
    for (const tab of incoming.filter((candidate) => !matches.has(candidate))) {
      const twin = [...free].find(
        (other) =>
          other.title === tab.title &&
          (!needsSameState || isClosed(other) === isClosed(tab)) &&
          other.text === tab.text,
      );
      if (!twin) continue;
      free.delete(twin);
      matches.set(tab, twin);
    }
  }
  return matches;
}
