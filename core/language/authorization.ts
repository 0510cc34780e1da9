export { withoutAuthorization } from "./requests.ts";
