import { expect, test } from "vitest";
import { complete, lint } from "../../../cli/library.ts";
import { examples, type NamedKey } from "./examples.ts";

// docs/performance.md gives the method and the figures.

/** The examples that Elasticsearch refuses as they are written. */
const INVALID: Record<string, string> = {
  "ml.put_trained_model_vocabulary MlPutTrainedModelVocabularyExample1": "The JSON has a trailing comma.",
  "ml.update_model_snapshot MlUpdateModelSnapshotExample1": "The URL stands on the line after the method.",
  "snapshot.restore SnapshotRestoreRequestExample2": "The body of a restore is sent to _cluster/settings.",
};

const valid = examples.filter(({ name }) => !Object.hasOwn(INVALID, name));
const keys = valid.flatMap(({ name, text, keys }) => keys.map((key) => ({ name, text, ...key })));

const LETTERS = [..."abcdefghijklmnopqrstuvwxyz"];

/** Picks by the Lehmer generator, so that every run changes the same letters. */
function picker(seed: number) {
  let state = seed;
  return <Item>(items: Item[]) => {
    state = (state * 48271) % 2147483647;
    return items[state % items.length] as Item;
  };
}

/** The key with one letter replaced by another, unless that spells a key that is right at its place. */
function misspelt({ key, neighbours }: NamedKey, pick: ReturnType<typeof picker>): string {
  const index = pick([...key.matchAll(/[a-z]/gi)]).index;
  const spellings = LETTERS.filter((letter) => letter !== key.charAt(index).toLowerCase()).map(
    (letter) => key.slice(0, index) + letter + key.slice(index + 1),
  );
  return pick(spellings.filter((spelling) => !neighbours.includes(spelling)));
}

async function mistakesIn(text: string) {
  return (await lint(text)).filter(({ message }) => !/^".*" is deprecated/.test(message));
}

function report(figure: string, misses: string[]) {
  console.info(process.env.LIST_MISSES ? [figure, ...misses].join("\n") : figure);
}

test("the examples are all there, and only listed ones are left out", () => {
  expect(examples.length - valid.length).toBe(Object.keys(INVALID).length);
  expect(valid.length).toBeGreaterThan(700);
  expect(keys.length).toBeGreaterThan(2000);
});

test.each([
  ["in the finished request", (text: string, { from, to }: NamedKey) => text.slice(0, from) + text.slice(to)],
  ["with nothing after the cursor", (text: string, { from }: NamedKey) => text.slice(0, from)],
])("%s, 99 in 100 named keys are offered, in a median list of at most 30", async (manner, withoutKey) => {
  const lengths: number[] = [];
  const misses: string[] = [];
  for (const named of keys) {
    const { options } = await complete(withoutKey(named.text, named), named.from);
    lengths.push(options.length);
    if (!options.some(({ label }) => label === named.key)) misses.push(`${named.name}: ${named.key}`);
  }
  const median = lengths.sort((one, other) => one - other)[Math.floor(lengths.length / 2)];
  report(
    `Offered ${manner}: ${keys.length - misses.length} of ${keys.length}, median list ${median}`,
    misses,
  );
  expect(misses.length / keys.length, misses.join("\n")).toBeLessThanOrEqual(0.01);
  expect(median).toBeLessThanOrEqual(30);
});

test("at most 1% of the valid examples get a warning other than a deprecation", async () => {
  const warned: string[] = [];
  for (const { name, text } of valid) {
    const [mistake] = await mistakesIn(text);
    if (mistake) warned.push(`${name}: ${mistake.message}`);
  }
  report(`Warned about: ${warned.length} of ${valid.length}`, warned);
  expect(warned.length / valid.length, warned.join("\n")).toBeLessThanOrEqual(0.01);
});

test("95% of the named keys are caught with one letter changed", async () => {
  const pick = picker(1);
  const misses: string[] = [];
  for (const named of keys) {
    const { name, text, from, to } = named;
    const spelling = misspelt(named, pick);
    const linesBefore = text.slice(0, from).split("\n");
    // Columns count from 1, so this is the column of the key's opening quote.
    const place = { line: linesBefore.length, column: linesBefore.at(-1)?.length };
    const mistakes = await mistakesIn(text.slice(0, from) + spelling + text.slice(to));
    const isCaught = mistakes.some(({ line, column }) => line === place.line && column === place.column);
    if (!isCaught) misses.push(`${name}: ${spelling}`);
  }
  report(`Caught: ${keys.length - misses.length} of ${keys.length}`, misses);
  expect(misses.length / keys.length, misses.join("\n")).toBeLessThanOrEqual(0.05);
});
