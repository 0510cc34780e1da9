export { holdsRequestLine, methods } from "./characters.ts";
