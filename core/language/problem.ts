import type { Range } from "./source.ts";

export interface Fix extends Range {
  label: string;
  insert: string;
}

/** An error keeps its request from being sent; a warning never does. */
export interface Problem extends Range {
  severity: "error" | "warning";
  message: string;
  fix?: Fix;
}
