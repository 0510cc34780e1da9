/** A link did not open for a reason that may go away, so it stays in the address bar for a reload. */
export class PassingFailure extends Error {
  /** A reload is unlikely to help, so the user is not told to try one. */
  readonly isHopeless: boolean;

  constructor(message: string, { cause, isHopeless = false }: ErrorOptions & { isHopeless?: boolean } = {}) {
    super(message, { cause });
    this.isHopeless = isHopeless;
  }
}
