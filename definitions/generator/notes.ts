import type { Availability, Note } from "../../core/api/definitions.ts";
import type { Documented } from "./specification.ts";

/** Sentences are added to the first while the whole stays this short. */
const DESCRIPTION_CHARACTERS = 200;

/** The note on a key, parameter, value or endpoint. What it lacks may come from its type. */
export function noteOn(subject: Documented, type: Documented = {}): Note {
  const { deprecation } = subject;
  const availability = availabilityOf(subject);
  return {
    description: summaryOf(subject.description ?? type.description),
    documentation: [subject.docUrl, subject.extDocUrl, type.extDocUrl, type.docUrl].find(isManualPage),
    deprecated:
      deprecation &&
      `Deprecated since ${deprecation.version}. ${summaryOf(deprecation.description) ?? ""}`.trim(),
    availability: availability.stack && availability.serverless ? undefined : availability,
  };
}

export function availabilityOf({ availability }: Documented): Required<Availability> {
  if (!availability) return { stack: true, serverless: true };
  const { stack, serverless } = availability;
  return {
    stack: stack !== undefined,
    serverless: serverless !== undefined && serverless.visibility !== "private",
  };
}

/** The specification also has empty and unfinished links, and links to source code. */
function isManualPage(url: string | undefined): boolean {
  return /^https:\/\/www\.elastic\.co\/[^#]*(#[^A-Z]*)?$/.test(url ?? "");
}

function summaryOf(description: string | undefined): string | undefined {
  const prose = description
    ?.split(/\n\s*(?:[*-] |```)/)[0]
    ?.replace(/\s+/g, " ")
    .trim();
  if (!prose) return undefined;
  const [first = "", ...rest] = prose.split(/(?<=[.!?])(?<!\b(?:e\.g|i\.e|etc)\.) (?=[A-Z`])/);
  let summary = first;
  for (const sentence of rest) {
    if (summary.length + sentence.length > DESCRIPTION_CHARACTERS || sentence.endsWith(":")) break;
    summary += ` ${sentence}`;
  }
  return summary;
}
