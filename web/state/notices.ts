import { page } from "./page.ts";

export type { Notice } from "../ui/notices.ts";
export const { list: notices, notify, dismiss } = page.notices;
