const wording = {
  credentials: (list) => `Credentials were dropped: ${list}.`,
  files: (list) => `A page cannot read files, so add the body from ${list} yourself.`,
  headers: (list) => `Left out headers that cannot be forwarded: ${list}.`,
  hosts: (list) => `Requests go to the chosen host, not to ${list}.`,
  patterns: (list) => `curl would expand ${list} into several URLs; here it is kept as text.`,
  options: (list) => `Left out options that do not apply here: ${list}.`,
  output: (list) => `Left out the handling of the output: ${list}.`,
  commands: (list) => `Left out other commands: ${list}.`,
  comments: (list) => `Kept as comments, and not run: ${list}.`,
  conditions: (list) =>
    `Left out the condition ${list}: a request is sent even if the command before it would fail.`,
  assignments: (list) => `Filled in, where used, the shell variables ${list}.`,
  variables: (list) => `Give a value under Variables to ${list}.`,
} satisfies Record<string, (list: string) => string>;

const MOST_NAMED = 12;

/** What a conversion changed or left out, gathered into one sentence for each kind. */
export class Notes {
  readonly #items = new Map<string, Set<string>>();

  add(kind: keyof typeof wording, item: string): void {
    this.#items.set(kind, (this.#items.get(kind) ?? new Set<string>()).add(item.slice(0, 80)));
  }

  sentences(): string[] {
    return Object.entries(wording).flatMap(([kind, sentence]) => {
      const items = [...(this.#items.get(kind) ?? [])];
      const rest = items.length > MOST_NAMED ? ` and ${items.length - MOST_NAMED} more` : "";
      return items.length === 0 ? [] : sentence(items.slice(0, MOST_NAMED).join(", ") + rest);
    });
  }
}

/** Why a command cannot become a request. The message never quotes a value, which could be a credential. */
export class ConversionError extends Error {}

export const NEEDS_A_SHELL: string = "a part of it is worked out by the shell";
export const SETS_VARIABLE: string = "it sets a variable in a way that cannot be followed here";
export const UNCLOSED_QUOTE: string = "a quote is not closed";

/** A few lines that repeat a variable or a body could otherwise fill the memory. */
export const MAX_EXPANSION: number = 50_000_000;
export const TOO_LONG: string = "it would expand to more than 50 million characters";
