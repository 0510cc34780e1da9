import { findSecrets, isSuspectVariable } from "../../../core/sharing/secrets.ts";
import type { ShareDraft } from "../../../core/sharing/share.ts";

/** One sentence for each part of a share that seems to hold a credential. None repeats the value. */
export function secretsIn({ text, title = "", variables = {}, responses = [] }: ShareDraft): string[] {
  return [
    ...findSecrets(text).map(({ line, kind }) => `Line ${line} seems to hold ${kind}.`),
    ...findSecrets(title).map(({ kind }) => `The title seems to hold ${kind}.`),
    ...Object.entries(variables)
      .filter(([name, value]) => isSuspectVariable(name, value, text))
      .map(([name]) => `The variable ${name} seems to hold a password or key.`),
    ...responses.flatMap(({ line, body }) =>
      findSecrets(body)
        .slice(0, 1)
        .map(({ kind }) => `The response to line ${line} seems to hold ${kind}.`),
    ),
  ];
}
