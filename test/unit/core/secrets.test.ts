import { expect, test } from "vitest";
import { findSecrets, isSuspectVariable } from "../../../core/sharing/secrets.ts";

const encodedKey = btoa(`${"a1B2c3D4e5".repeat(2)}:${"Zy9Xw8Vu7t-".repeat(2)}`);

test.each([
  ["Authorization: Basic dXNlcjpwYXNz", "an Authorization header"],
  ['"headers": {"authorization": "ApiKey abc"}', "an Authorization header"],
  ['"host": "https://reader:hunter2@old.example.com:9200"', "a password in a URL"],
  ["# curl -u elastic:hunter2 localhost:9200", "a password in a curl command"],
  ['"key": """-----BEGIN RSA PRIVATE KEY-----', "a private key"],
  [`# use ${encodedKey}`, "an API key"],
  [`"id": "AKIA${"X".repeat(16)}"`, "an API key"],
  [`"t": "eyJ${"h".repeat(17)}.eyJ${"b".repeat(17)}.sig"`, "an access token"],
  ['{"password": "hunter2"}', "a password or key"],
  ['{"password" : """hunter2"""}', "a password or key"],
  ['{"service_settings": {"api_key": "abc"}}', "a password or key"],
  ['{"apiKey":"abc"}', "a password or key"],
  ['{"s3.client.default.secret_key": "abc"}', "a password or key"],
  [String.raw`{"body": "{\"client_secret\": \"abc\"}"}`, "a password or key"],
  ["GET x?access_token=abc", "a password or key"],
  ["# password: hunter2", "a password or key"],
  ["X-Api-Key: abc", "a password or key"],
])("%s looks like a secret", (line, kind) => {
  expect(findSecrets(`GET _search\n\n${line}\nGET /`)).toEqual([{ line: 3, kind }]);
});

test.each([
  "Authorization: ApiKey ${key}",
  '{"password": "${password}"}',
  '{"password": "<your password>"}',
  '{"password": ""}',
  '{"properties": {"password": {"type": "keyword"}}}',
  '{"tokens": [{"token": "quick"}]}',
  '{"match": {"title": "The Secret Garden"}}',
  '{"api_key": true}',
  "GET _security/api_key?owner=true",
  '"url": "https://example.com:9200/a@b"',
])("%s does not", (line) => {
  expect(findSecrets(line)).toEqual([]);
});

test("each line is named once, in order", () => {
  const text = '{"password": "a", "secret": "b"}\n\nAuthorization: Bearer x\n curl -u a:b';
  expect(findSecrets(text).map(({ line }) => line)).toEqual([1, 3, 4]);
});

test.each([
  ["password", "x", "GET /", true],
  ["es_token", "x", "GET /", true],
  ["k", encodedKey, "GET /", true],
  ["k", "x", "GET /\nAuthorization: ApiKey ${k}", true],
  ["p", "x", 'PUT u\n{"password": "${p}"}', true],
  ["password", "", "GET /", false],
  ["index", "books", 'PUT ${index}\n{"password": "${p}"}', false],
])("the variable %s = %s in %j: %s", (name, value, text, expected) => {
  expect(isSuspectVariable(name, value, text)).toBe(expected);
});
