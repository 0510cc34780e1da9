import { EXIT, Failure } from "./failure.ts";

/** The values of a repeated `NAME=VALUE` flag. The message does not quote an argument, which may be a secret. */
export function parseAssignments(flag: string, assignments: string[] = []): Record<string, string> {
  const entries = assignments.map((assignment, index) => {
    const equals = assignment.indexOf("=");
    if (equals < 1) throw new Failure(EXIT.usage, `${flag} number ${index + 1} must look like NAME=VALUE.`);
    return [assignment.slice(0, equals), assignment.slice(equals + 1)];
  });
  return Object.fromEntries(entries);
}
