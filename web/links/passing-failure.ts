/** A link did not open for a reason that may go away, so it stays in the address bar for a reload. */
export class PassingFailure extends Error {
  constructor(reason: string, { cause, isHopeless }: { cause?: unknown; isHopeless?: boolean } = {}) {
    super(isHopeless ? reason : `${reason} Reload the page to try the link again.`, { cause });
  }
}
