import { messageOf } from "../../../core/error-message.ts";
import { copyText } from "../../components/clipboard.ts";
import { notify } from "../../state/notices.ts";
import type { BodySource } from "./decoding.ts";
import { layOut, type Presentation } from "./layout.ts";

const MAX_COPIED_CHARACTERS = 250_000_000;

async function wholeText(source: BodySource, presentation: Presentation): Promise<string> {
  let text = "";
  for await (const piece of layOut(source, presentation).pieces) {
    text += piece;
    if (text.length > MAX_COPIED_CHARACTERS) throw new Error("It is too large. Download it instead.");
  }
  if (text === "") throw new Error("Nothing is shown.");
  return presentation.style === "document-a-line" ? `${text}\n` : text;
}

export function copyBody(source: BodySource, presentation: Presentation): void {
  const message = presentation.filter ? "Copied the filtered response." : "Copied the response.";
  copyText(wholeText(source, presentation), message).catch((error) =>
    notify({ kind: "error", message: `The response was not copied. ${messageOf(error)}` }),
  );
}
