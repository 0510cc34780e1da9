import { connect } from "./connection.ts";
import { type DamagedRecord, damagedRecords, isBlocked } from "./problem.ts";

/** Matches an address or a journal key of what the user wrote. A share's record holds its delete token. */
const EXPORTED = /^(searchpad:journal:1:\[\[")?(texts|tabs|variables|history)\b/;

/** The damaged records of this and earlier visits, as JSON values. Never rejects. */
export async function exportSetAside(): Promise<unknown[]> {
  const records = [...(await storedRecords()), ...damagedRecords.peek()];
  const texts = records.filter(({ key }) => EXPORTED.test(String(key))).map(jsonOf);
  return [...new Set(texts)].map((text) => JSON.parse(text));
}

async function storedRecords(): Promise<DamagedRecord[]> {
  try {
    return isBlocked() ? [] : await (await connect()).getAll("setAside");
  } catch {
    return [];
  }
}

function jsonOf({ key, content }: DamagedRecord): string {
  try {
    return JSON.stringify({ key, content });
  } catch {
    // The database can hold cycles and big integers. The text of a tab is one level down.
    const fields = Object.entries(content ?? {}).filter(([, value]) => typeof value === "string");
    return JSON.stringify({ key, content: Object.fromEntries(fields) });
  }
}
