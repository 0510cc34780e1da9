import type { Remark } from "../model.ts";
import { type Marker, misspelling, parseMarker } from "./marker.ts";

/** A code block in any format, with the markers that follow it. */
export interface Block {
  /** The line of the opening delimiter. */
  line: number;
  language: string;
  lines: string[];
  markers: Marker[];
  isClosed: boolean;
}

/** What scanning a page finds. */
export interface Scan {
  blocks: Block[];
  warnings: Remark[];
  errors: Remark[];
}

/** The text to test: without callouts and trailing spaces, and ending in a newline. */
export function textOf(block: Block): string {
  const lines = block.lines.map((line) => line.replace(/<\d+>|\[\^\d+\]/g, "").trimEnd());
  return `${lines.join("\n")}\n`;
}

/**
 * Gives a comment that is a marker to the block it follows.
 * Returns whether it was meant as one, in which case more markers may follow.
 */
export function takeComment(scan: Scan, comment: string, line: number, block?: Block): boolean {
  const marker = parseMarker(comment, line);
  if (!marker) {
    const message = misspelling(comment, block !== undefined);
    if (message) scan.warnings.push({ line, message });
    return message !== undefined;
  }
  if (block) {
    block.markers.push(marker);
  } else {
    const message = `${marker.name} follows no snippet. Put it directly under the end of a code block.`;
    scan.errors.push({ line, message });
  }
  return true;
}
