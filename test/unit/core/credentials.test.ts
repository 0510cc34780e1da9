import { expect, test } from "vitest";
import { apiKeyAuthorization, basicAuthorization } from "../../../core/cluster/auth.ts";

test("a password keeps its spaces and colons, in UTF-8", () => {
  expect(basicAuthorization(" é ", " 日:😀 ")).toBe(`Basic ${Buffer.from("é: 日:😀 ").toString("base64")}`);
  expect(() => basicAuthorization("a:b", "c")).toThrow("colon");
  expect(() => basicAuthorization(" ", "c")).toThrow("name");
});

test.each(["aWQ6a2V5", " aWQ6a2V5\n", "ApiKey aWQ6a2V5", "Authorization: ApiKey aWQ6a2V5", "id:key"])(
  "the API key %j is understood",
  (typed) => expect(apiKeyAuthorization(typed)).toBe("ApiKey aWQ6a2V5"),
);

test.each(["", "é", "two words"])("%j is no API key", (typed) => {
  expect(() => apiKeyAuthorization(typed)).toThrow("encoded");
});
