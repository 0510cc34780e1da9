import { printable } from "../../diagnostic.ts";
import { EXIT, Failure } from "../../failure.ts";
import type { Item } from "./inventory.ts";
import { isShipped } from "./shipped.ts";

const NAMES_SHOWN = 50;

/** Throws if the cluster holds a user's index, data stream, template or pipeline. */
export function refuseRealData(items: Item[]): void {
  const users = items.filter(
    (item) => item.kind !== "stored script" && item.kind !== "repository" && !isShipped(item),
  );
  if (users.length === 0) return;
  const lines = [...Map.groupBy(users, (item) => item.kind)].map(([kind, group]) => {
    const names = group.map((item) => printable(item.name)).sort();
    const rest = names.length > NAMES_SHOWN ? ` and ${names.length - NAMES_SHOWN} more` : "";
    return `  ${kind}: ${names.slice(0, NAMES_SHOWN).join(", ")}${rest}`;
  });
  const message = [
    "Tests wipe the cluster that they run on, and this one is not empty:",
    ...lines,
    "Nothing was changed. Leave out --es to test in a throwaway sandbox, or add --wipe to delete all of these",
    "for good, along with the cluster's stored scripts, snapshot repositories and settings.",
  ];
  throw new Failure(EXIT.usage, message.join("\n"));
}
