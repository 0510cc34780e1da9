import { expect, test } from "vitest";
import { WRITE_IN_DOUBT } from "../../../core/cluster/gateway.ts";
import { openWindow, useProfile } from "../../support/profile.ts";

useProfile();

test.each([
  [504, "timed_out", "", "in doubt"],
  [502, "unreachable", WRITE_IN_DOUBT, "in doubt"],
  [0, "network", "", "in doubt"],
  [502, "unexpected_reply", "", "in doubt"],
  [500, "internal_error", "", "in doubt"],
  [502, "unreachable", "Nothing was sent.", "failed"],
  [413, "unexpected_reply", "", "failed"],
  [403, "read_only", "", "refused"],
  [429, "quota", "", "refused"],
  [502, "sandbox_failed", "", "refused"],
])("a write that ends in %i %s %j is %s", async (status, code, message, expected) => {
  await openWindow();
  const { WorkerError } = await import("../../../web/api/worker.ts");
  const { describeFailure } = await import("../../../web/run/step.ts");
  const error = new WorkerError(status, code, message);
  const failure = describeFailure(error, true);
  expect(failure).toMatchObject({ isInDoubt: expected === "in doubt", isRefused: expected === "refused" });
  expect(failure.message.split(WRITE_IN_DOUBT)).toHaveLength(failure.isInDoubt ? 2 : 1);
  expect(describeFailure(error, false).isInDoubt).toBe(false);
});
