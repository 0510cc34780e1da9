import * as fc from "fast-check";
import lzString from "lz-string";
import { describe, expect, test } from "vitest";
import { createLink, decodeLink, encodeLink, MAX_LINK_CHARACTERS } from "../../../core/sharing/link.ts";
import released from "../../fixtures/links.json" with { type: "json" };
import { linkOfRepeats } from "../../support/links.ts";
import { seeded } from "../../support/properties.ts";

const { value, text } = released[0]!;
const anyText = fc.oneof(
  fc.string({ unit: "binary", maxLength: 300 }),
  fc.string({ unit: fc.constantFrom("a", "b", "\n", "\ud83d", "__proto__"), maxLength: 2000, size: "max" }),
);

describe("a link opens", () => {
  test.each(released)("as released: $name", ({ value, text }) => {
    expect(decodeLink(value)).toBe(text);
  });

  test.each([
    ["a space for +", value.replaceAll("+", " ")],
    ["%2B for +", value.replaceAll("+", "%2B")],
    ["%2b for +", value.replaceAll("+", "%2b")],
    ["%20 for +", value.replaceAll("+", "%20")],
    ["everything escaped", encodeURIComponent(value)],
    ["a wrapped line", `${value.slice(0, 40)}\r\n${value.slice(40)}\n`],
    ["the end of a sentence", `${value}).`],
  ])("with %s", (_, spelling) => {
    expect(spelling).not.toBe(value);
    expect(decodeLink(spelling)).toBe(text);
  });

  test.each(["", "a", "\0", "\ufeffGET /\r\n", "__proto__".repeat(200)])("with the text %#", (text) => {
    expect(decodeLink(encodeLink(text))).toBe(text);
  });

  test("with any text, in lz-string's own encoding", () => {
    const roundTrips = (text) => {
      expect(encodeLink(text)).toBe(`data:text/plain,${lzString.compressToEncodedURIComponent(text)}`);
      expect(decodeLink(encodeLink(text))).toBe(text);
    };
    fc.assert(fc.property(anyText, roundTrips), seeded(300));
  });

  test("with a large bulk request", () => {
    const bulk = Array.from({ length: 20_000 }, (_, id) => `{"index":{"_id":${id}}}\n{"né":${id * 7919}}\n`);
    expect(decodeLink(encodeLink(bulk.join("")))).toBe(bulk.join(""));
  });
});

describe("a link is refused", () => {
  test("when cut short anywhere before its padding", () => {
    const neverPartial = (text) => {
      const needed = encodeLink(text).replace(/A$/, "");
      for (let length = "data:text/plain,".length; length < needed.length; length++) {
        expect(() => decodeLink(needed.slice(0, length))).toThrow(/its end is missing/);
      }
    };
    fc.assert(fc.property(fc.string({ unit: "binary", maxLength: 40 }), neverPartial), seeded(100));
  });

  test.each([
    ["no prefix", value.replace("data:text/plain,", "")],
    ["another media type", value.replace("plain", "html")],
    ["text that is not compressed", "data:text/plain,GET _search"],
    ["a foreign character", value.replace("gzg", "g!g")],
    ["a broken escape", value.replace("+", "%2")],
    ["a missing character", value.replace("gzg", "gg")],
    ["more after the end", `${value}OIUQ`],
    ["codes that name nothing", "data:text/plain,--------"],
    ["one character announced twice", `data:text/plain,${"A".repeat(100)}`],
  ])("with %s", (_, damaged) => {
    expect(() => decodeLink(damaged)).toThrow(/This link is damaged/);
  });

  test("only once it passes the limit", () => {
    expect(decodeLink(linkOfRepeats(2827))).toBe("a".repeat(3_997_378));
    expect(() => decodeLink(linkOfRepeats(2828))).toThrow(/too large.*4,000,000 characters/);
  });

  test("when it would expand to more than memory holds", () => {
    expect(() => decodeLink(linkOfRepeats(100_000))).toThrow(/too large/);
  });

  test("when it is made, if it could never open", () => {
    expect(() => encodeLink("a".repeat(MAX_LINK_CHARACTERS + 1))).toThrow(/too large/);
  });
});

test("createLink keeps the text out of the request line", () => {
  expect(createLink("https://pad.example/#old", text)).toBe(
    `https://pad.example/#/console?load_from=${value}`,
  );
});
