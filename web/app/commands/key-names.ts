export { keyNames } from "../../ui/modifier-key.ts";
