import { type Signal, signal } from "@preact/signals";
import { type BodyFormat, formatOf, UNKNOWN_BINARY } from "../../core/body-format.ts";
import { mayHaveChart, mayHaveTable } from "../../core/table/detect.ts";
import type { Reply } from "../api/proxy.ts";
import type { BodySource } from "./text/layout.ts";

export type View = "body" | "raw" | "table" | "chart";

/** How the user is looking at one reply. */
export interface Viewing {
  format: BodyFormat;
  view: Signal<View>;
  filter: Signal<string>;
  /** Why the body is offered as a download, if it is. Reading it can bring a reason to light. */
  binaryReason: Signal<string | undefined>;
  isForcedToText: Signal<boolean>;
}

const viewings = new WeakMap<BodySource, Viewing>();

export function isJson({ kind }: BodyFormat): boolean {
  return kind === "json" || kind === "ndjson";
}

function binaryReasonOf(format: BodyFormat): string | undefined {
  if (format.kind !== "binary") return undefined;
  return format === UNKNOWN_BINARY ? "It is not text." : `Its format is ${format.name}.`;
}

/** The views on offer, with their labels. Tables and charts wait for the whole reply. */
export function viewsOf(format: BodyFormat, reply: Reply | undefined): [View, string][] {
  const views: [View, string][] = [["body", format.name]];
  if (isJson(format)) views.push(["raw", "Raw"]);
  if (reply && mayHaveTable(reply)) views.push(["table", "Table"]);
  if (reply && mayHaveChart(reply)) views.push(["chart", "Chart"]);
  return views;
}

function startViewing({ contentType, head }: BodySource): Viewing {
  const format = formatOf(contentType, head);
  return {
    format,
    view: signal("body"),
    filter: signal(""),
    binaryReason: signal(binaryReasonOf(format)),
    isForcedToText: signal(false),
  };
}

/** It lasts as long as the reply, so that a visit to another tab or result leaves it as it was. */
export function viewingOf(source: BodySource): Viewing {
  const viewing = viewings.get(source) ?? startViewing(source);
  viewings.set(source, viewing);
  return viewing;
}
