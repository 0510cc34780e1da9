/** The keys of an `autocomplete_entities` response, in order. */
export const ENTITY_PARTS = [
  "mappings",
  "aliases",
  "dataStreams",
  "legacyTemplates",
  "indexTemplates",
  "componentTemplates",
] as const;
export type EntityPart = (typeof ENTITY_PARTS)[number];

/** The parameters that switch parts on. */
export type EntitySwitch = "indices" | "fields" | "templates" | "dataStreams";

/** Why a part that was asked for is `{}`. */
export const GAPS = ["forbidden", "not_found", "bad_indices", "too_large", "timed_out", "failed"] as const;
export type Gap = (typeof GAPS)[number];

/** Lists `part=gap`, separated by commas. */
export const GAPS_HEADER = "x-searchpad-gaps";

const PLAIN_NAME = /^(?!_|\.+$)[^\p{Cc}\p{Cs}\s\\/?"<>|#:]+$/u;
const DATE_MATH = /^-?<[^\p{Cc}\p{Cs}\s\\/?"<>#]+>$/u;
const ROUNDING = /\/[yMwdhHms](?=[{}+-])/g;

/**
 * The members of a comma list that can name indices of this cluster. It is empty if they are all exclusions,
 * because a cluster would read such a list as all of its indices.
 */
export function parseIndexNames(list: string): string[] {
  const names = list
    .split(",")
    .map((name) => name.trim())
    .filter((name) => name === "_all" || PLAIN_NAME.test(name) || DATE_MATH.test(name.replace(ROUNDING, "")));
  return names.some((name) => !name.startsWith("-")) ? names : [];
}
