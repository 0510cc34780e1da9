export { Refusal as Refused } from "../../core/cluster/gateway.ts";
