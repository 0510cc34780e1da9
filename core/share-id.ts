/** 32 symbols, so that each holds five random bits. None is punctuation, which chat tools trim from a link's end. */
const ID_ALPHABET = "0123456789abcdefghjkmnpqrstvwxyz";
const ID_LENGTH = 24;

/** 120 random bits: too many to guess, and too many to collide, so nobody checks whether it is taken. */
export function randomShareId(): string {
  const bytes = crypto.getRandomValues(new Uint8Array(ID_LENGTH));
  return Array.from(bytes, (byte) => ID_ALPHABET[byte % ID_ALPHABET.length]).join("");
}

export function isShareId(id: string): boolean {
  return id.length === ID_LENGTH && [...id].every((symbol) => ID_ALPHABET.includes(symbol));
}
