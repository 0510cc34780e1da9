import { describeError } from "../../core/text/wording.ts";
import { readInputs } from "../input.ts";
import type { Page } from "./model.ts";
import { emptyPage, readPage } from "./pages/read-page.ts";

/** A file that cannot be read becomes a page with an error, so that it does not stop the others. */
export async function loadPages(files: string[]): Promise<Page[]> {
  const pages: Page[] = [];
  for (const file of files) {
    try {
      for (const { text } of await readInputs([file])) pages.push(readPage(file, text));
    } catch (error) {
      pages.push({ ...emptyPage(file), errors: [{ line: 1, message: describeError(error) }] });
    }
  }
  return pages;
}
