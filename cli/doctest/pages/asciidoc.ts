import { type Block, type Diagnostics, parseMarker, takeComment } from "./block.ts";

const DELIMITER = /^-{4,}\s*$/;
const SOURCE = /^\[\s*["']?source["']?(?:[.#%][^,]*|\s*),(.*)\]/;
const TITLE_OR_ATTRIBUTES = /^(?:\.[^\s.]|\[.*\]\s*$)/;

export function scanAsciiDoc(lines: string[], page: Diagnostics): Block[] {
  const blocks: Block[] = [];
  let language = "";
  /** The block that is open, or that markers may still follow. */
  let block: Block | undefined;
  for (const [index, text] of lines.entries()) {
    const line = index + 1;
    const comment = text.startsWith("//") ? text.slice(2).trim() : undefined;
    if (block && !block.isClosed) {
      // Elasticsearch's build also takes a marker that stands inside its block.
      const marker = comment && parseMarker(comment, line);
      if (marker) block.markers.push(marker);
      else if (DELIMITER.test(text)) block.isClosed = true;
      else block.lines.push(text);
    } else if (DELIMITER.test(text)) {
      block = { line, language, lines: [], markers: [], isClosed: false };
      blocks.push(block);
      language = "";
    } else if (comment !== undefined) {
      if (!takeComment(page, comment, line, block)) block = undefined;
    } else if (text.trim() !== "+") {
      if (parseMarker(/^\s+\/\/(.*)/.exec(text)?.[1]?.trim() ?? "", line)) {
        const message = "An indented marker is ignored. Start it in the first column.";
        page.warnings.push({ line, message });
        continue;
      }
      block = undefined;
      language = readLanguage(text) ?? (TITLE_OR_ATTRIBUTES.test(text) ? language : "");
    }
  }
  return blocks;
}

/** The first attribute without a name in a `[source,…]` line. */
function readLanguage(text: string): string | undefined {
  const attributes = SOURCE.exec(text)?.[1]?.match(/(?:"[^"]*"|[^,"])+/g);
  const language = attributes?.find((attribute) => !attribute.includes("="));
  return language?.replace(/["']/g, "").trim();
}
