import { randomUUID } from "node:crypto";
import { text as readText } from "node:stream/consumers";
import type { Api } from "../../../core/api/api.ts";
import { readEngine } from "../../../core/api/engine.ts";
import { formatTarget } from "../../../core/api/router.ts";
import { Refusal } from "../../../core/cluster/errors.ts";
import type { WireRequest } from "../../../core/language/wire.ts";
import type { JudgedResponse } from "../../../core/run/expectations.ts";
import {
  findMember,
  parseJson,
  shorten,
  toText,
  type Value,
  type ValueMap,
} from "../../../core/run/value.ts";
import { describeError } from "../../../core/text/wording.ts";
import type { Sender } from "../../cluster.ts";
import { EXIT, Failure } from "../../failure.ts";
import { StepFailure } from "../model.ts";
import { Stash } from "./stash.ts";
import { parseYaml } from "./yaml.ts";

export interface YamlStep {
  value: Value;
  /** `file:line`, if the step is in a `--setups` file. */
  location?: string;
}

/** Steps, or Console text. */
export type Setup = YamlStep[] | string;

export interface SessionOptions {
  /** From `--attribute`. They win over those of the cluster's root response. */
  attributes?: Readonly<Record<string, string>>;
  setups?: ReadonlyMap<string, Setup>;
}

/** A request with its whole response. */
export interface Result extends JudgedResponse {
  request: WireRequest;
  text: string;
  /** The text itself unless it is JSON or YAML. For HEAD, whether the thing exists. */
  value: Value;
}

/** What the tests of one run share. */
export class Session {
  readonly api: Api;
  readonly stash: Stash = new Stash(() => this.last?.value);
  readonly setups: ReadonlyMap<string, Setup>;
  attributes: Readonly<Record<string, string>> = {};
  /** The latest request of the running test. */
  last: Result | undefined;
  readonly #cluster: Sender;
  #isOpenSearch = false;

  private constructor(cluster: Sender, api: Api, setups: ReadonlyMap<string, Setup>) {
    this.#cluster = cluster;
    this.api = api;
    this.setups = setups;
  }

  /** Asks the cluster for its version. The caller closes the connection. */
  static async open(cluster: Sender, api: Api, options: SessionOptions = {}): Promise<Session> {
    const session = new Session(cluster, api, options.setups ?? new Map());
    const root = await session.send({ method: "GET", path: "/", headers: {}, body: undefined });
    const version = findMember(root.value, "version");
    if (!(version instanceof Map)) {
      const advice = [401, 403].includes(root.status) ? "Check the credentials." : "Is this a cluster?";
      throw new Failure(EXIT.unreachable, `GET / answered ${root.status} without a version. ${advice}`);
    }
    session.attributes = { ...readAttributes(version), ...options.attributes };
    session.#isOpenSearch = readEngine(root.text)?.product === "opensearch";
    return session;
  }

  /** Sends the request as it is, and reads the response whatever its status. The stash does not change. */
  async send(request: WireRequest, path: string = request.path): Promise<Result> {
    // OpenSearch gives each deprecation warning only once for an id.
    const headers = this.#isOpenSearch
      ? { "x-opaque-id": randomUUID(), ...request.headers }
      : request.headers;
    const { body, ...head } = await this.#cluster
      .send({ ...request, path, headers })
      .catch((error: unknown) => {
        throw error instanceof Refusal ? new StepFailure(`${formatTitle(request)}: ${error.message}`) : error;
      });
    const text = await readText(body).catch((error: unknown) => {
      throw new StepFailure(`The response to ${formatTitle(request)} was cut off (${describeError(error)}).`);
    });
    const value = request.method === "HEAD" ? head.status < 400 : parseBody(text, head.contentType);
    return { ...head, request, text, value };
  }

  /** Sends a test's own request, with `error_trace`, and makes its response the previous one. */
  async perform(request: WireRequest): Promise<Result> {
    this.last = await this.send(request, addErrorTrace(request));
    return this.last;
  }

  /** Forgets the previous response and the stored names. */
  clear(): void {
    this.last = undefined;
    this.stash.named.clear();
  }

  /** A failure whose message ends with the latest request. */
  fail(message: string): StepFailure {
    if (!this.last) return new StepFailure(message);
    const { request } = this.last;
    const body = shorten(request.body?.trimEnd() ?? "", 400).replace(/^(?=.)/gm, "  ");
    return new StepFailure(`${message}\nRequest: ${formatTitle(request)}${body && `\n${body}`}`);
  }
}

function formatTitle(request: WireRequest): string {
  return `${request.method} ${formatTarget(request)}`;
}

function addErrorTrace({ path, isKibana }: WireRequest): string {
  if (isKibana || /[?&]error_trace(?:[=&]|$)/.test(path)) return path;
  return path.includes("?") ? `${path.replace(/[^?&]$/, "$&&")}error_trace=true` : `${path}?error_trace=true`;
}

function parseBody(text: string, contentType: string): Value {
  if (contentType.includes("json")) return parseJson(text) ?? text;
  if (!contentType.includes("yaml")) return text;
  try {
    return parseYaml(text);
  } catch {
    return text;
  }
}

function readAttributes(version: ValueMap): Record<string, string> {
  const attributes: Record<string, string> = {};
  for (const [name, value] of version) {
    if (["lucene_version", "build_flavor", "build_type"].includes(name)) attributes[name] = toText(value);
  }
  const number = version.get("number");
  if (typeof number !== "string") return attributes;
  return { ...attributes, version: number.replace(/-.*/, ""), version_qualified: number };
}
