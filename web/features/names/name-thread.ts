import { parseNameTables } from "../../../core/assist/entities.ts";

addEventListener("message", ({ data }: MessageEvent<ArrayBuffer>) => {
  const tables = parseNameTables(data);
  postMessage(tables, { transfer: [...tables.values()].map(({ grams }) => grams.buffer) });
});
