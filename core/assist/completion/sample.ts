export { buildSample as sampleOf } from "./snippet.ts";
