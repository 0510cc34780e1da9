import type { LiveKind } from "../../api/definitions.ts";

export interface LiveName {
  name: string;
  /** Such as a field's type. */
  detail?: string;
}

export interface LiveNames {
  /** The names that hold `typed`, best first and limited in number. `indices` are the request's own. It never waits. */
  namesOf(kind: LiveKind, indices: readonly string[], typed: string): readonly LiveName[];
}
