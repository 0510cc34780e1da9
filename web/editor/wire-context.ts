import type { WireContext } from "../../core/language/wire.ts";
import { selectApi } from "../../definitions/api.ts";
import { activeVariables } from "../state/variables.ts";

const api = selectApi();

/** What checking and converting need to know besides the text. The variables are the active tab's, as of now. */
export function wireContext(): WireContext {
  return { api, variables: activeVariables.peek() };
}
