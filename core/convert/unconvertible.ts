/** Why a command cannot become a request. The message never quotes a value, which could be a credential. */
export class Unconvertible extends Error {}

export const NEEDS_A_SHELL: string = "a part of it is worked out by the shell";
