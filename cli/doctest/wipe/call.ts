import { text } from "node:stream/consumers";
import * as v from "valibot";
import { Refusal } from "../../../core/cluster/errors.ts";
import { withoutQuery } from "../../../core/text/url.ts";
import type { Sender } from "../../cluster.ts";

/** A request of the wipe failed, although the cluster can be reached. */
export class Declined extends Error {
  readonly status: number | undefined;

  constructor(message: string, status?: number) {
    super(message);
    this.status = status;
  }
}

const ErrorBody = v.pipe(v.string(), v.parseJson(), v.object({ error: v.object({ reason: v.string() }) }));
const REASON_LENGTH = 300;

/** The text of a successful response. */
export async function call(cluster: Sender, method: string, path: string, body?: object): Promise<string> {
  const headers = { accept: "application/json", ...(body && { "content-type": "application/json" }) };
  const label = `${method} ${withoutQuery(path)}`;
  const response = await cluster
    .send({ method, path, headers, body: JSON.stringify(body) })
    .catch((error) => {
      throw error instanceof Refusal ? new Declined(`${label} was not sent: ${error.message}`) : error;
    });
  const content = await text(response.body).catch(() => {
    throw new Declined(`The response to ${label} was cut off.`);
  });
  if (response.status < 300) return content;
  const parsed = v.safeParse(ErrorBody, content);
  const reason = parsed.success ? parsed.output.error.reason : response.statusText;
  const { status } = response;
  throw new Declined(`${label} answered ${status}: ${reason.slice(0, REASON_LENGTH)}`, status);
}

export async function read<Output>(
  cluster: Sender,
  path: string,
  schema: v.GenericSchema<unknown, Output>,
): Promise<Output> {
  const parsed = v.safeParse(v.pipe(v.string(), v.parseJson(), schema), await call(cluster, "GET", path));
  if (parsed.success) return parsed.output;
  throw new Declined(`The response to GET ${withoutQuery(path)} is not what a cluster sends.`);
}

/** Something that is already gone needs no deleting. */
export async function remove(cluster: Sender, path: string): Promise<void> {
  await call(cluster, "DELETE", path).catch((error: unknown) => {
    if (!(error instanceof Declined && error.status === 404)) throw error;
  });
}
