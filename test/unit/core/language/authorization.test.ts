import { expect, test } from "vitest";
import { removeAuthorization } from "../../../../core/language/requests.ts";
import { compile } from "../../../../core/language/wire.ts";

test.each([
  "GET a\nAuthorization: Basic s3cret",
  'POST a\n  aUTHORIZATION\t:s3cret\nX-Opaque-Id: mine\n{"n":1}',
  "GET a\r\nAccept: text/plain\r\nAuthorization: s3cret\r\nAuthorization: s3cret\r\nX-Opaque-Id: mine",
  "GET a\nes-secondary-authorization: ApiKey s3cret\nProxy-Authorization: s3cret",
  "POST a\nAuthorization: s3cret /* a note\nof two lines */\n{}",
  "POST a\n# Authorization: s3cret\n/* Authorization: s3cret */\n{\n// authorization: s3cret\n}",
  "GET a # Authorization: s3cret",
])("%j loses its secret and sends all the rest", (text) => {
  const stored = removeAuthorization(text);
  expect(stored).not.toContain("s3cret");
  expect(removeAuthorization(stored)).toBe(stored);
  const [request] = compile(text, {}).requests;
  const headers = Object.entries(request.headers).filter(([name]) => !name.endsWith("authorization"));
  expect(compile(stored, {})).toEqual({
    requests: [{ ...request, headers: Object.fromEntries(headers) }],
    errors: [],
  });
});

test.each([
  'POST a\n{"log": """\nAuthorization: denied\n"""}',
  'POST a\n{"q": "authorization: denied"}',
  "GET a?q=authorization:denied\nX-Opaque-Id: authorization: test",
])("%j is no such header, and stays as typed", (text) => {
  expect(removeAuthorization(text)).toBe(text);
});
