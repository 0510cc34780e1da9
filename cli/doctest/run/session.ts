import { randomUUID } from "node:crypto";
import { text as readText } from "node:stream/consumers";
import { formatTarget } from "../../../core/api/router.ts";
import type { WireRequest } from "../../../core/language/wire.ts";
import { describeError } from "../../../core/text/wording.ts";
import type { Connection } from "../../cluster/connection.ts";
import { Refused } from "../../cluster/outgoing.ts";
import { EXIT, Failure } from "../../failure.ts";
import { memberOf } from "./path.ts";
import { Stash } from "./stash.ts";
import { StepFailure } from "./step-failure.ts";
import { isMap, parseJson, parseYaml, toText, type Value, type ValueMap } from "./value.ts";

/** Steps, or Console text. */
export type Setup = Value[] | string;

export interface SessionOptions {
  /** From `--attribute`. They win over those of the cluster's root reply. */
  attributes?: Readonly<Record<string, string>>;
  setups?: ReadonlyMap<string, Setup>;
}

export interface Exchange {
  request: WireRequest;
  status: number;
  warnings: string[];
  text: string;
  /** The text itself unless it is JSON or YAML. For HEAD, whether the thing exists. */
  body: Value;
}

/** What the tests of one run share. */
export class Session {
  readonly stash: Stash = new Stash();
  readonly setups: ReadonlyMap<string, Setup>;
  attributes: Readonly<Record<string, string>> = {};
  /** The latest request of the running test, and its answer. */
  last: Exchange | undefined;
  readonly #connection: Pick<Connection, "send">;
  #isOpenSearch = false;

  private constructor(connection: Pick<Connection, "send">, setups: ReadonlyMap<string, Setup>) {
    this.#connection = connection;
    this.setups = setups;
  }

  /** Asks the cluster for its version. The caller closes the connection. */
  static async open(connection: Pick<Connection, "send">, options: SessionOptions = {}): Promise<Session> {
    const session = new Session(connection, options.setups ?? new Map());
    const root = await session.send({ method: "GET", path: "/", headers: {}, body: undefined });
    const version = memberOf(root.body, "version");
    if (!isMap(version)) {
      const advice = [401, 403].includes(root.status) ? "Check the credentials." : "Is this a cluster?";
      throw new Failure(EXIT.unreachable, `GET / answered ${root.status} without a version. ${advice}`);
    }
    session.attributes = { ...attributesIn(version), ...options.attributes };
    session.#isOpenSearch = version.distribution === "opensearch";
    return session;
  }

  /** Sends the request as it is and reads the answer, whatever its status. It leaves the stash alone. */
  async send(request: WireRequest): Promise<Exchange> {
    // OpenSearch gives each deprecation warning only once for an id.
    const headers = this.#isOpenSearch
      ? { "x-opaque-id": randomUUID(), ...request.headers }
      : request.headers;
    const reply = await this.#connection.send({ ...request, headers }).catch((error: unknown) => {
      throw error instanceof Refused ? new StepFailure(`${titleOf(request)}: ${error.message}`) : error;
    });
    const text = await readText(reply.body).catch((error: unknown) => {
      throw new StepFailure(`The answer to ${titleOf(request)} was cut off (${describeError(error)}).`);
    });
    const { status, warnings, contentType } = reply;
    const body = request.method === "HEAD" ? status < 400 : bodyOf(text, contentType);
    return { request, status, warnings, text, body };
  }

  /** Makes an answer the previous response. */
  remember(exchange: Exchange | undefined): void {
    this.last = exchange;
    this.stash.body = exchange?.body;
  }

  /** Forgets the previous response and the stored names. */
  clear(): void {
    this.last = undefined;
    this.stash.clear();
  }
}

/** The request line, without the parameter that every test adds. */
export function titleOf(request: WireRequest): string {
  return `${request.method} ${formatTarget(request).replace(/[?&]error_trace=true$/, "")}`;
}

function bodyOf(text: string, contentType: string): Value {
  if (contentType.includes("json")) return parseJson(text) ?? text;
  if (!contentType.includes("yaml")) return text;
  try {
    return parseYaml(text);
  } catch {
    return text;
  }
}

function attributesIn(version: ValueMap): Record<string, string> {
  const { number, lucene_version, build_flavor, build_type } = version;
  const known = {
    version: typeof number === "string" ? number.replace(/-.*/, "") : undefined,
    version_qualified: number,
    lucene_version,
    build_flavor,
    build_type,
  };
  return Object.fromEntries(
    Object.entries(known).flatMap(([name, value]) => (value === undefined ? [] : [[name, toText(value)]])),
  );
}
