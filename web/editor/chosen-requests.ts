export { chosenRequests } from "./requests.ts";
