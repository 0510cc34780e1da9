import type { ValueMap } from "../run/value.ts";

/** `file:line` of each step that was read from a `--setups` file. */
export const places: WeakMap<ValueMap, string> = new WeakMap();
