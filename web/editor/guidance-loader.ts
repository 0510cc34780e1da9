export { autoIndent, showDocumentation } from "./on-demand.ts";
