import { decodeUtf8Escapes, withoutQuery } from "../text/url.ts";

export interface BodyFormat {
  kind: "json" | "ndjson" | "text" | "binary";
  /** What a person calls it. */
  name: string;
  extension: string;
}

const JSON_FORMAT: BodyFormat = { kind: "json", name: "JSON", extension: "json" };
const TEXT: BodyFormat = { kind: "text", name: "Text", extension: "txt" };
export const UNKNOWN_BINARY: BodyFormat = { kind: "binary", name: "Binary", extension: "bin" };

/** By the end of the media type, so that `application/vnd.elasticsearch+cbor` is CBOR too. */
const FORMATS: [RegExp, BodyFormat][] = [
  [/(ndjson|jsonl|jsonlines)$/, { kind: "ndjson", name: "NDJSON", extension: "ndjson" }],
  [/json$/, JSON_FORMAT],
  [/yaml$/, { kind: "text", name: "YAML", extension: "yaml" }],
  [/csv$/, { kind: "text", name: "CSV", extension: "csv" }],
  [/tab-separated-values$/, { kind: "text", name: "TSV", extension: "tsv" }],
  // Saved as text, so that opening the file runs no script.
  [/html(\+xml)?$/, { kind: "text", name: "HTML", extension: "html.txt" }],
  [/cbor$/, { kind: "binary", name: "CBOR", extension: "cbor" }],
  [/smile$/, { kind: "binary", name: "Smile", extension: "smile" }],
  [/vector-tile$/, { kind: "binary", name: "Vector tile", extension: "mvt" }],
  [/arrow\.stream$/, { kind: "binary", name: "Arrow", extension: "arrows" }],
  [/arrow\.file$/, { kind: "binary", name: "Arrow", extension: "arrow" }],
  [/\/zip$/, { kind: "binary", name: "ZIP", extension: "zip" }],
  [/gzip$/, { kind: "binary", name: "Gzip", extension: "gz" }],
  [/pdf$/, { kind: "binary", name: "PDF", extension: "pdf" }],
  [/^image\/png$/, { kind: "binary", name: "PNG", extension: "png" }],
  [/(octet-stream|protobuf)$/, UNKNOWN_BINARY],
];

const startOfJson = /^\s*([{["]|(-?\d[\d.eE+-]*|true|false|null)\s*(\n|$))/;

/** What a body is, by its content type and the start of its text. */
export function detectFormat(contentType: string, head: string): BodyFormat {
  const mediaType = contentType.replace(/;.*/s, "").trim().toLowerCase();
  const declared = FORMATS.find(([pattern]) => pattern.test(mediaType))?.[1];
  if (declared?.kind === "binary") return declared;
  if (head.includes("\0") && !readCharset(contentType).startsWith("utf-16")) return UNKNOWN_BINARY;
  if (declared?.kind === "text") return declared;
  // A gateway's error page is not always what its content type says.
  if (declared) return startOfJson.test(head) ? declared : TEXT;
  return mediaType === "" && /^\s*(\{\s*["}]|\[\s*[[{"\]])/.test(head) ? JSON_FORMAT : TEXT;
}

export function readCharset(contentType: string): string {
  return /;\s*charset="?([\w-]+)/i.exec(contentType)?.[1]?.toLowerCase() ?? "utf-8";
}

const NAME_LENGTH = 60;

/**
 * A file name from a request's path: `/books/_search?size=1` gives `books-search.json`. The name of a partial
 * response says so, because the file outlasts any warning on the page.
 */
export function chooseFileName(
  path: string,
  { extension }: Pick<BodyFormat, "extension">,
  isPartial = false,
): string {
  const words = decodeUtf8Escapes(withoutQuery(path)).match(/[\p{L}\p{M}\p{N}]+/gu) ?? ["response"];
  const name = [...words.join("-")].slice(0, NAME_LENGTH).join("");
  return `${name}${isPartial ? "-partial" : ""}.${extension}`;
}
