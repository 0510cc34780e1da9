import { describe, expect, test } from "vitest";
import { compileJavaPattern } from "../../../../cli/doctest/java/pattern.ts";
import { rewrite } from "../../../../cli/doctest/java/rewrite.ts";

const { raw } = String;
const replace = (text, pattern, replacement) => rewrite(text, [{ pattern, replacement }], {});

describe("a Java pattern", () => {
  test.each([
    ["b$", "ab\n", "b"],
    ["a$", "a\nb\n", undefined],
    ["[$]", "a$", "$"],
    [raw`\Aa`, "ba", undefined],
    [raw`a\z`, "a\n", undefined],
    [raw`a\Z`, "a\n", "a"],
    [raw`\Q1.5+[\E\d`, "125+[3 1.5+[4", "1.5+[4"],
    ["(?i)yes", "YES", "YES"],
    ["(?s)a.b", "a\nb", "a\nb"],
    ["(?m)^b$", "a\nb\nc", "b"],
    ["(?x) a \\ b # not c\n [ d]", "a b  a bd", "a bd"],
    [raw`\p{Alpha}+\P{Alpha}[\p{Digit}_]+`, "1ab-2_", "ab-2_"],
    [raw`\p{Punct}+`, "a[`~!b", "[`~!"],
    [raw`\h+\R`, "a \t\r\n", " \t\r\n"],
    ["[]a]+", "x]a", "]a"],
    ["[^]]+", "]ab]", "ab"],
    ["[a[0-2]]+", "]a23", "a2"],
    [raw`\0101\x42\x{43}`, "ABC", "ABC"],
    [raw`\"\-\:\/`, '"-:/', '"-:/'],
    [raw`\++[*+]+`, "a++*", "++*"],
    [raw`(?<=")(?<d>\d)\k<d>\1{1,2}?`, '"7777', "777"],
  ])("%s in %j finds %j", (pattern, text, found) => {
    expect(compileJavaPattern(pattern).exec(text)?.[0]).toBe(found);
  });

  test.each([
    ["a*+", "possessive"],
    ["a{2}+", "possessive"],
    ["(?>a)", "atomic"],
    ["[a-z&&[^b]]", "intersection"],
    ["a(?i)b", "flags"],
    [raw`\p{IsGreek}`, raw`\p{IsGreek}`],
    [raw`\Ga`, raw`\G`],
    ["(a", "not valid: unterminated group"],
    ["a\\", "not valid"],
  ])("%s is refused", (pattern, reason) => {
    expect(() => compileJavaPattern(pattern)).toThrow(reason);
  });
});

describe("a replacement", () => {
  test.each([
    ["$body.$_path", "$body.$_path"],
    [raw`a\nb`, "a\nb"],
    [raw`\\d\/\?\t`, raw`\d/?t`],
    ["$2$1$0", "yxxy"],
    ["$12", "x2"],
    ["[$3]", "[]"],
    [raw`\\$1\$1`, raw`\x$1`],
    ["$& $' $$", "$& $' $$"],
    [`$\{last} \\$\{body.id}`, `y $\{body.id}`],
  ])("%s gives %j", (replacement, result) => {
    expect(replace("xy", "(x)(?<last>y)(z)?", replacement)).toBe(result);
  });

  test("is made at every match, and ^ is only the start", () => {
    expect(replace("a\na\n", "a", "b")).toBe("b\nb\n");
    expect(replace("a\na\n", "^", ">")).toBe(">a\na\n");
    expect(replace("{}\n{}\n", "}$", "},")).toBe("{}\n{},\n");
  });

  test("names a group that is missing", () => {
    expect(() => replace("a", "a", "$1")).toThrow("no group 1");
  });

  test("stops a pattern that backtracks without end", () => {
    expect(() => replace("a".repeat(80), "(a+)+b", "")).toThrow("still matching after 2 seconds");
  });
});

test("attributes are replaced first, as plain text", () => {
  const rewrites = [{ pattern: "7", replacement: "8" }];
  const attributes = { version: "7.1", price: "$1\\n" };
  expect(rewrite("{version} {price} {constructor}", rewrites, attributes)).toBe("8.1 $1\\n {constructor}");
});

test("non_json makes a pattern, at its place among the substitutions", () => {
  const rewrites = [
    { pattern: "12", replacement: raw`\\d+` },
    "non_json",
    { pattern: "^/", replacement: "/^" },
  ];
  const result = rewrite("name  count\n#pears 12\n", rewrites, {});
  const pattern = compileJavaPattern(`(?x)${result.slice(1, -1)}`);
  expect(pattern.test("name   count \n#pears     7\n")).toBe(true);
  expect(pattern.test("name count\n#plums 7\n")).toBe(false);
  expect(pattern.test("namecount\n#pears 7\n")).toBe(false);
  expect(pattern.test("first name count\n#pears 7\n")).toBe(false);
});
