const ALPHABET = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+-";

/**
 * The link of "a" written 1 + 2 + … + `phrases` times. It is built from its codes, because compressing
 * that much text would take minutes.
 */
export function linkOfRepeats(phrases: number): string {
  const bitsOf = (value: number, width: number): string =>
    [...value.toString(2).padStart(width, "0")].reverse().join("");
  let bits = bitsOf(0, 2) + bitsOf(97, 8);
  for (let code = 4; code < phrases + 3; code++) {
    bits += bitsOf(code, 1);
  }
  bits += bitsOf(2, (phrases + 3).toString(2).length);
  const symbols = bits.match(/.{1,6}/g)!.map((group) => ALPHABET[Number.parseInt(group.padEnd(6, "0"), 2)]);
  return `data:text/plain,${symbols.join("")}`;
}
