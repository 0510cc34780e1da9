export { toNextEdge, toPreviousEdge } from "./requests.ts";
