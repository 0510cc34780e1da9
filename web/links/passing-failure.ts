/** A link did not open for a reason that may go away, so it stays in the address bar for a reload. */
export class PassingFailure extends Error {}
