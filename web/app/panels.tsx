import { defineVariable as define } from "../features/variables/open.tsx";
import type { Page } from "./page.ts";

/** Adds a variable, and opens the panel with the cursor in its value. */
export function defineVariable(_page: Page, name: string): void {
  define(name);
}
