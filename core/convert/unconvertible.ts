/** Why a command cannot become a request. The message never quotes a value, which could be a credential. */
export class Unconvertible extends Error {}

export const NEEDS_A_SHELL: string = "a part of it is worked out by the shell";
export const UNCLOSED_QUOTE: string = "a quote is not closed";

/** A few lines that repeat a variable or a body could otherwise fill the memory. */
export const MAX_EXPANSION: number = 50_000_000;
export const TOO_LONG: string = "it would expand to more than 50 million characters";
