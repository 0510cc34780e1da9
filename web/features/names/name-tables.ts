import { type NameTables, parseNameTables } from "../../../core/assist/names/entity-names.ts";

/** A reply this short is read in a few milliseconds, which is sooner than a thread starts. */
const SHORT_REPLY_BYTES = 50_000;

/** The names in an `autocomplete_entities` reply, read without holding up the page. The reply is used up. */
export async function readTables(reply: ArrayBuffer): Promise<NameTables> {
  if (reply.byteLength <= SHORT_REPLY_BYTES) return parseNameTables(reply);
  const thread = new Worker(new URL("./name-thread.ts", import.meta.url), { type: "module" });
  return new Promise<NameTables>((resolve, reject) => {
    thread.onmessage = ({ data }: MessageEvent<NameTables>) => resolve(data);
    thread.onerror = (event) => {
      event.preventDefault();
      reject(new Error("The names could not be read."));
    };
    thread.postMessage(reply, [reply]);
  }).finally(() => thread.terminate());
}
