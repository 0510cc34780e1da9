import { mayWrite } from "../../core/api/api.ts";
import { compile } from "../../core/language/wire.ts";
import { Judge } from "../../core/run/judge.ts";
import { selectApi } from "../../definitions/api.ts";

const api = selectApi();

interface Options {
  status?: number;
  contentType?: string;
  variables?: Record<string, string>;
  skip?: number;
}

/** A judge for the response to the one request in `text`. */
export function judgeFor(text: string, options: Options = {}) {
  const { status = 200, contentType = "application/json", variables, skip } = options;
  const request = compile(text, { variables }).requests[0]!;
  const isWrite = mayWrite(request, api);
  const sent = { text, context: { variables }, request, mayWrite: isWrite };
  return new Judge(sent, { status, contentType }, { api, skip });
}

export function verdictFor(text: string, body: string | object, options?: Options) {
  const judge = judgeFor(text, options);
  judge.write(typeof body === "string" ? body : JSON.stringify(body));
  return judge.verdict(true);
}

/** The number of the line on which a range starts. */
export function lineAt(text: string, range?: { from: number }) {
  return range && text.slice(0, range.from).split("\n").length;
}
