export { askForLine, openSearch } from "./on-demand.ts";
