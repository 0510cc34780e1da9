import { type Host, parseHosts } from "../../core/cluster/host.ts";
import { describeError } from "../../core/text/wording.ts";
import { EXIT, Failure } from "../failure.ts";

/**
 * The host that a command was told to use: `--es`, else the first of ES_HOSTS, else none. An `--es` that
 * is the name or the bare URL of an entry of ES_HOSTS gets that entry's credentials and settings.
 */
export function chooseHost(es: string | undefined): Host | undefined {
  const configured = readHosts(process.env.ES_HOSTS ?? "");
  if (es === undefined) return configured[0];
  const named = configured.find((host) => host.name === es);
  if (named) return named;

  const [given] = readHosts(JSON.stringify([es]), "--es");
  if (given?.auth) return given;
  return configured.find((host) => host.url === given?.url) ?? given;
}

function readHosts(value: string, flag?: string): Host[] {
  try {
    return parseHosts(value);
  } catch (error) {
    const message = describeError(error);
    throw new Failure(EXIT.usage, flag ? message.replace(/^ES_HOSTS, entry \d+/, flag) : message);
  }
}
