import { defineVariable as define } from "../../app/panels.tsx";
import { page } from "../../state/page.ts";

export function defineVariable(name: string): void {
  define(page, name);
}
