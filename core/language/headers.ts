import type { SyntaxNode } from "@lezer/common";
import { errorAt, type Problem } from "./diagnostic.ts";
import { isDocument } from "./requests.ts";
import { type Source, textOf } from "./source.ts";
import type { Variables } from "./variables.ts";

/** A request's header lines by lower-case name. Repeated names are joined, as HTTP reads them. */
export function headersOf(
  source: Source,
  request: SyntaxNode,
  variables: Variables,
  problems: Problem[],
): Record<string, string> {
  const headers = new Map<string, string>();
  for (let header = request.firstChild; header && !isDocument(header); header = header.nextSibling) {
    if (header.name !== "Header") continue;
    const name = textOf(source, header.firstChild ?? header).toLowerCase();
    const node = header.getChild("HeaderValue");
    const value = node ? variables.substitute(textOf(source, node), node.from).trim() : "";
    if (/[^\t -~]/.test(value)) {
      problems.push(
        errorAt(node ?? header, `The header ${name} can hold only printable ASCII characters, on one line.`),
      );
    }
    headers.set(name, headers.has(name) ? `${headers.get(name)}, ${value}` : value);
  }
  return Object.fromEntries(headers);
}
