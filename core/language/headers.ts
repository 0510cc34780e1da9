export { readHeaders } from "./wire.ts";
