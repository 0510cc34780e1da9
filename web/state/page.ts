// Each file of this folder gives a part of the page under a fixed name, for the code that does not take it as a parameter yet.
import { createPage, type Page } from "../app/page.ts";

export const page: Page = createPage();
