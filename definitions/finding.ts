import type { KeyPath } from "./walk.ts";

/** Something wrong with a definition. An error fails the build. */
export interface Finding {
  severity: "error" | "warning";
  path: KeyPath;
  message: string;
}

export interface Remark extends Finding {
  /** `file:line:column`, unless no file of ours has the path. */
  place?: string;
}

export function errorIn(path: KeyPath, message: string): Finding {
  return { severity: "error", path, message };
}

export function describeRemark({ place = "generated definitions", severity, path, message }: Remark): string {
  return `${place}: ${severity}: ${path.length > 0 ? `${path.join(" > ")}: ` : ""}${message}`;
}
