import type { Json, LiveKind, Note, Scalar } from "../../api/definitions.ts";
import type { LiveName } from "../names/live.ts";
import { OPTION_KINDS, type Option } from "./option.ts";

/** An option before it is fitted into the text: a key with the value it brings, or a value. */
export interface Candidate extends Omit<Option, "insertion"> {
  content: { sample(): Json } | { value: Scalar };
  /** The brackets that are still to be put around it, outermost first. */
  brackets?: ("{}" | "[]")[];
}

export interface Search {
  typed: string;
  isQuoted: boolean;
  liveNames(kind: LiveKind): readonly LiveName[];
}

export function liveCandidates(
  kind: LiveKind,
  search: Search,
  contentOf: (name: string) => Candidate["content"],
  note?: Note,
): Candidate[] {
  return search.liveNames(kind).map(({ name, detail }) => ({
    label: name,
    kind: OPTION_KINDS[kind],
    detail,
    note,
    content: contentOf(name),
  }));
}

/** The first candidate of each label. */
export function distinct<Named extends Pick<Option, "label">>(candidates: Named[]): Named[] {
  const seen = new Set<string>();
  return candidates.filter(({ label }) => !seen.has(label) && seen.add(label));
}
