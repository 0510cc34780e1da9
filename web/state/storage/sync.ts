import { page } from "../page.ts";

export const { save, journalAndSave, postponeSave, error: failure, collection } = page.storage;
