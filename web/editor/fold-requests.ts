export { foldRequests } from "./requests.ts";
