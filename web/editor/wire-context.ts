import type { WireContext } from "../../core/language/wire.ts";
import { findEndpoint } from "../../definitions/endpoints.ts";
import { activeVariables } from "../state/variables.ts";

/** What checking and converting need to know besides the text. The variables are the active tab's, as of now. */
export function wireContext(): WireContext {
  return { findEndpoint, variables: activeVariables.peek() };
}
