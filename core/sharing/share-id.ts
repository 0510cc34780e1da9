/** 32 symbols, so that each holds five bits. None is punctuation, which chat tools trim from a link's end. */
const ID_ALPHABET = "0123456789abcdefghjkmnpqrstvwxyz";
const ID_LENGTH = 24;
/** The last symbols of an id count the minute in which it was made, and start again every 63 years. */
const MINUTE_LENGTH = 5;
const MINUTE = 60_000;

/** How long a new share may take to reach every location. */
export const PROPAGATION_SECONDS = 5 * 60;

/** 95 random bits: too many to guess, and too many to collide, so nobody checks whether it is taken. */
export function randomShareId(time: number = Date.now()): string {
  const bytes = crypto.getRandomValues(new Uint8Array(ID_LENGTH - MINUTE_LENGTH));
  return Array.from(bytes, (byte) => ID_ALPHABET[byte % ID_ALPHABET.length]).join("") + encodeMinute(time);
}

export function isShareId(id: string): boolean {
  return id.length === ID_LENGTH && [...id].every((symbol) => ID_ALPHABET.includes(symbol));
}

/**
 * Whether the share may still be on its way here. An id of the first release is random to its end, and so
 * counts as old. The next minute counts as new, because clocks differ.
 */
export function isNewShareId(id: string, now: number = Date.now()): boolean {
  for (let time = now - PROPAGATION_SECONDS * 1000; time <= now + MINUTE; time += MINUTE) {
    if (id.endsWith(encodeMinute(time))) return true;
  }
  return false;
}

function encodeMinute(time: number): string {
  const digits = Math.floor(time / MINUTE)
    .toString(ID_ALPHABET.length)
    .padStart(MINUTE_LENGTH, "0");
  return Array.from(
    digits.slice(-MINUTE_LENGTH),
    (digit) => ID_ALPHABET[Number.parseInt(digit, ID_ALPHABET.length)],
  ).join("");
}
