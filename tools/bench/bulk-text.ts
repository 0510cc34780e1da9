/** A request file, and the bodies that it stands for, joined. */
export interface BulkText {
  text: string;
  wire: string;
  requests: number;
}

const CITIES = ["Zürich", "Lisbon", "東京", "Nairobi", "São Paulo"];

/** An action and a web server's log entry of about 400 bytes, with nesting, escapes and several scripts. */
function documentsFor(index: number): object[] {
  const entry = {
    "@timestamp": new Date(1_700_000_000_000 + index * 1357).toISOString(),
    message: `GET "/products/${index % 9973}?ref=home" took ${index % 870} ms\tand was served from the cache`,
    http: { method: "GET", status: index % 13 === 0 ? 404 : 200, bytes: (index * 37) % 90_000 },
    client: { ip: `10.0.${index % 251}.${index % 241}`, city: CITIES[index % CITIES.length] },
    location: [(index % 36_000) / 100 - 180, (index % 18_000) / 100 - 90],
    user: { id: `user-${index % 50_021}`, verified: index % 3 === 0, referrer: null },
    tags: ["web", "production", `shard-${index % 16}`],
  };
  return [{ index: { _index: "logs", _id: String(index) } }, entry];
}

/** With a space around each mark, as people type it. */
function spaced(document: object): string {
  return JSON.stringify(document, null, 1).replace(/\n */g, " ");
}

function bulkText(megabytes: number, entriesEach: number, write: (document: object) => string): BulkText {
  const bulk = { text: "", wire: "", requests: 0 };
  for (let index = 0, bytes = 0; bytes < megabytes * 1e6; index++) {
    const startsRequest = index % entriesEach === 0;
    const documents = documentsFor(index);
    const text = `${startsRequest ? "\nPOST _bulk\n" : ""}${documents.map(write).join("\n")}\n`;
    bytes += Buffer.byteLength(text);
    bulk.text += text;
    bulk.wire += documents.map((document) => `${JSON.stringify(document)}\n`).join("");
    if (startsRequest) bulk.requests++;
  }
  return bulk;
}

/** One request of compact lines, as a program exports it. */
export function oneHugeRequest(megabytes: number): BulkText {
  return bulkText(megabytes, Number.POSITIVE_INFINITY, (document) => JSON.stringify(document));
}

/** Requests of five entries each, with spaces that `compile` has to remove. */
export function manySmallRequests(megabytes: number): BulkText {
  return bulkText(megabytes, 5, spaced);
}
