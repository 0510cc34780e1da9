import { tablesIn } from "../../../core/assist/names/entity-names.ts";

addEventListener("message", ({ data }: MessageEvent<ArrayBuffer>) => {
  const tables = tablesIn(data);
  postMessage(tables, { transfer: [...tables.values()].map(({ grams }) => grams.buffer) });
});
