export { sourcePosition } from "./body.ts";
