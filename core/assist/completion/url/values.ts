import { liveKindOf } from "../../../api/definitions.ts";
import { parameterName } from "../../../api/router.ts";
import type { LiveNames } from "../../names/live.ts";
import { OPTION_KINDS, type Option, type OptionKind } from "../option.ts";
import { replacing, type Word, wordAt } from "./word.ts";

/** One element of a list with commas. */
export interface Item extends Word {
  /** The other elements. */
  others: string[];
}

/** The element at the cursor, of a list that the cursor divides. A `-` that excludes it is no part of it. */
export function itemAt(offset: number, before: string, after: string): Item {
  const earlier = before.split(",");
  const typed = earlier.pop()?.replace(/^-(?!\d)/, "") ?? "";
  return { ...wordAt(offset, typed, after, /[,:]/), others: [...earlier, ...after.split(",").slice(1)] };
}

/** The listed values and the names that live ones stand for, but for those already in the list. */
export function valueOptions(
  values: string[],
  item: Item,
  indices: string[],
  live: LiveNames | undefined,
): Option[] {
  const option = (label: string, kind: OptionKind, detail?: string): Option => {
    const text = label.replace(/[%&?/,\s]/g, encodeURIComponent);
    return { label, kind, detail, insertion: replacing(item, text) };
  };
  const options = [...new Set(values)].flatMap((value) => {
    const kind = liveKindOf(value);
    if (!kind) return value === "" || parameterName(value) ? [] : option(value, "value");
    const names = live?.namesOf(kind, indices, item.typed) ?? [];
    return names.map(({ name, detail }) => option(name, OPTION_KINDS[kind], detail));
  });
  return options.filter(({ label }) => !item.others.includes(label));
}
