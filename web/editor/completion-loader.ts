export { forgetSuggestions, showSuggestions } from "./on-demand.ts";
