import type { Tree } from "@lezer/common";
import type { DefinedApi } from "../../api/api.ts";
import type { LiveKind, Note } from "../../api/definitions.ts";
import type { Edit, Range, Source } from "../../language/source.ts";
import type { LiveNames } from "../name-index.ts";

/** Where completion is asked for, and what is known there. */
export interface Cursor {
  source: Source;
  /** A full parse of `source`, not a shallow one. */
  tree: Tree;
  offset: number;
  api: DefinedApi;
  live?: LiveNames | undefined;
}

export type OptionKind =
  "method" | "path" | "parameter" | "header" | "key" | "value" | "field" | "index" | "template";

export const OPTION_KINDS: Record<LiveKind, OptionKind> = {
  field: "field",
  fields: "field",
  index: "index",
  indices: "index",
  data_stream: "index",
  template: "template",
  index_template: "template",
  component_template: "template",
};

/** Plain text, or a tab stop that selects its text. The text of a stop may be empty. */
export type Piece = string | { stop: string };

/** What accepting an option does. All positions are those of the text before it. */
export interface Insertion extends Range {
  /**
   * Replaces the range. Nothing in it is escaped, and lines after the first, which end in `\n`, already have their
   * whole indentation. The cursor goes to each stop in turn, or without one to the end.
   */
  snippet: Piece[];
  /** Commas and closing brackets elsewhere, in order. They never overlap the range. */
  edits: Edit[];
}

export interface Option {
  /** The bare name, without quotes. */
  label: string;
  kind: OptionKind;
  note?: Note;
  /** A few words beside the label, such as a type. */
  detail?: string;
  /** It is a function so that only the accepted option is laid out. */
  insertion(): Insertion;
}

/** The range is that of the name being typed, inside its quotes. The options are filtered and sorted. */
export interface Completions extends Range {
  options: Option[];
}

export function plainText(snippet: Piece[]): string {
  return snippet.map((piece) => (typeof piece === "string" ? piece : piece.stop)).join("");
}

const UNRANKED = Number.MAX_SAFE_INTEGER;

/**
 * The options that hold the typed text in any letter case. Those that start with it come first, deprecated ones
 * last; among equals, required and ranked ones lead and the rest keep their order.
 */
export function filterOptions<Named extends Pick<Option, "label" | "note">>(
  options: Named[],
  typed: string,
): Named[] {
  const wanted = typed.toLowerCase();
  const weighed = options.flatMap((option) => {
    const label = option.label.toLowerCase();
    const { deprecated, required, rank = UNRANKED } = option.note ?? {};
    if (!label.includes(wanted)) return [];
    const demerits = [deprecated !== undefined, label !== wanted, !label.startsWith(wanted), !required];
    return { option, rank, weight: demerits.reduce((sum, demerit) => sum * 2 + Number(demerit), 0) };
  });
  weighed.sort((one, other) => one.weight - other.weight || one.rank - other.rank);
  return weighed.map(({ option }) => option);
}

/** Keeps the first option of each label. */
export function dropRepeats<Named extends Pick<Option, "label">>(options: Named[]): Named[] {
  const seen = new Set<string>();
  return options.filter(({ label }) => !seen.has(label) && seen.add(label));
}
