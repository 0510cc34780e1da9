import { bash } from "./bash.ts";
import { cmd } from "./cmd.ts";
import { powershell, windowsPowershell } from "./powershell.ts";
import type { Dialect } from "./reader.ts";

/** The shells that the text could be meant for, the likeliest first. */
export function likelyDialects(text: string): Dialect[] {
  if (/ \\\n/.test(text)) return [bash];
  if (/ \^ *\n|curl(?:\.exe)? \^"|\^\\\^"|\^%\^|\w\^&\w|^(?:[A-Z]:\\.*>|set "?\w+=|rem )/im.test(text))
    return [cmd, bash];
  if (/ ` *\n|^PS\b.*>|\$env:|^\$\w+ *=/im.test(text)) return [powershell, windowsPowershell, bash];
  if (/curl\.exe|"%\w+%|[ /]%[A-Z_]{3,}%/.test(text)) return [cmd, powershell, windowsPowershell, bash];
  return [bash, cmd, powershell, windowsPowershell];
}
