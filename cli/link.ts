import { createLink, MAX_ADDRESS_LENGTH } from "../core/sharing/link.ts";
import { findSecrets } from "../core/sharing/secrets.ts";
import { describeError } from "../core/text/wording.ts";
import { UsageError } from "./failure.ts";
import { type Input, readInput } from "./input.ts";
import { print } from "./terminal.ts";

/** `searchpad link`. */
export async function link(file: string, { base }: { base: string }): Promise<void> {
  checkBase(base);
  const input = await readInput(file);
  const address = createAddress(input, base);
  for (const { line, kind } of findSecrets(input.text)) {
    const warning = `This looks like ${kind}, and anyone who has the link can read it.`;
    console.error(`${input.name}:${line}: warning: ${warning}`);
  }
  if (address.length > MAX_ADDRESS_LENGTH) {
    console.error("warning: The link is over 1,048,576 characters long, and a browser may not open it.");
  }
  await print(`${address}\n`);
}

function checkBase(base: string): void {
  const url = URL.parse(base);
  if (url?.protocol !== "http:" && url?.protocol !== "https:") {
    throw new UsageError("--base must be the address of a Searchpad, starting with http:// or https://.");
  }
  if (url.username || url.password) {
    throw new UsageError("--base has a user or password, which the link would give away. Remove it.");
  }
}

function createAddress({ name, text }: Input, base: string): string {
  if (text.trim() === "") throw new UsageError(`${name} is empty, so there is nothing to link to.`);
  try {
    return createLink(base, text);
  } catch (error) {
    throw new UsageError(`${name}: ${describeError(error)}`);
  }
}
