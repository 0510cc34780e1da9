import { judge, type SentRequest, type Verdict } from "../../core/run/judge.ts";
import type { Reply } from "../api/proxy.ts";

export async function judgeResponse(sent: SentRequest, response: Reply): Promise<Verdict> {
  return judge(sent, response);
}
