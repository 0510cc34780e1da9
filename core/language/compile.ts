import { isError } from "./diagnostic.ts";
import { eachBlock } from "./parser.ts";
import { lineLocator } from "./source.ts";
import { syntaxErrors } from "./syntax-errors.ts";
import { toWire, type WireContext, type WireRequest, type WireResult } from "./wire.ts";

export interface CompiledRequest extends WireRequest {
  line: number;
}

export interface CompileError {
  line: number;
  column: number;
  message: string;
}

export interface Compiled {
  requests: CompiledRequest[];
  errors: CompileError[];
}

export function compile(text: string, context: WireContext): Compiled {
  const locate = lineLocator(text);
  const compiled: Compiled = { requests: [], errors: [] };
  for (const block of eachBlock(text, { shallow: true })) {
    const { request, diagnostics }: WireResult =
      block.name === "Request" ? toWire(text, block, context) : { diagnostics: syntaxErrors(text, block) };
    if (request) compiled.requests.push({ line: locate(block.from).line, ...request });
    for (const { from, message } of diagnostics.filter(isError)) {
      const { line, column } = locate(from);
      compiled.errors.push({ line, column, message });
    }
  }
  return compiled;
}
