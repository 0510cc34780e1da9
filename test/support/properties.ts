/** Options for `fc.assert` that try the same cases on every run. Set `TEST_SEED` to try others. */
export function seeded(numRuns: number) {
  return { seed: Number(process.env.TEST_SEED ?? 20261221), numRuns };
}
