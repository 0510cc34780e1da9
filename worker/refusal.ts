export type RefusalStatus = 400 | 401 | 403 | 404 | 413 | 429 | 500 | 502 | 504;

/** The Worker's own "no". Throw it from anywhere; the message says what to do and holds no secret. */
export class Refusal extends Error {
  readonly status: RefusalStatus;
  readonly code: string;
  readonly headers: Record<string, string>;

  constructor(status: RefusalStatus, code: string, message: string, headers: Record<string, string> = {}) {
    super(message);
    this.status = status;
    this.code = code;
    this.headers = headers;
  }
}
