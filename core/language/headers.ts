import type { SyntaxNode } from "@lezer/common";
import { type Diagnostic, errorAt } from "./diagnostic.ts";
import { isDocument } from "./requests.ts";
import { type Source, sliceText } from "./source.ts";
import type { Variables } from "./variables.ts";

/** A request's header lines by lower-case name. Repeated names are joined, as HTTP reads them. */
export function readHeaders(
  source: Source,
  request: SyntaxNode,
  variables: Variables,
  diagnostics: Diagnostic[],
): Record<string, string> {
  const headers = new Map<string, string>();
  for (let header = request.firstChild; header && !isDocument(header); header = header.nextSibling) {
    if (header.name !== "Header") continue;
    const name = sliceText(source, header.firstChild ?? header).toLowerCase();
    const node = header.getChild("HeaderValue");
    const value = node ? variables.substitute(sliceText(source, node), node.from).trim() : "";
    if (/[^\t -~]/.test(value)) {
      diagnostics.push(
        errorAt(node ?? header, `The header ${name} can hold only printable ASCII characters, on one line.`),
      );
    }
    headers.set(name, headers.has(name) ? `${headers.get(name)}, ${value}` : value);
  }
  return Object.fromEntries(headers);
}
