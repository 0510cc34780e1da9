/**
 * A standalone workerd puts off the full collections that free its requests and streams, and grows by hundreds of
 * megabytes under load. With these flags every collection is a full one, and they come often enough.
 */
const V8_FLAGS = "--gc-global --max-semi-space-size=8";

/** Miniflare takes V8's flags from the environment alone. A value that the user set wins, even an empty one. */
export function boundWorkerdMemory(): void {
  process.env.MINIFLARE_WORKERD_V8_FLAGS ??= V8_FLAGS;
}

/** With other flags than it was built with, workerd compiles its own scripts again, and says so. */
export function isNoticeAboutFlags(line: string): boolean {
  return line.includes("compile cache failed its compatibility check");
}
