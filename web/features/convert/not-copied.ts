/** Why the chosen requests cannot be written as code. The message is for the user. */
export class NotCopied extends Error {}
