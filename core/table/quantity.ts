const UNITS = new Map([
  ["", 1],
  ["%", 1],
  ["b", 1],
  ["kb", 2 ** 10],
  ["mb", 2 ** 20],
  ["gb", 2 ** 30],
  ["tb", 2 ** 40],
  ["pb", 2 ** 50],
  ["nanos", 1e-6],
  ["micros", 1e-3],
  ["ms", 1],
  ["s", 1000],
  ["m", 60_000],
  ["h", 3_600_000],
  ["d", 86_400_000],
]);

const amount = /^(-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?)([a-z%]*)$/;
const decimal = /^(-?)(\d+)(?:\.(\d+))?(?:[eE]([+-]?\d+))?$/;

export function isNumber(text: string): boolean {
  return decimal.test(text);
}

/** The size of a number, percentage, byte size (`1.2kb`) or duration (`3.5m`), to the precision of a double. */
export function quantityOf(text: string): number | undefined {
  const [, digits, unit = ""] = amount.exec(text) ?? [];
  const factor = UNITS.get(unit);
  return digits === undefined || factor === undefined ? undefined : Number(digits) * factor;
}

/** Orders two numbers by every digit, where doubles would call them equal. */
export function compareExactly(left: string, right: string): number {
  const first = scientific(left);
  const second = scientific(right);
  if (first.sign !== second.sign) return first.sign - second.sign;
  if (first.exponent !== second.exponent) return first.sign * (first.exponent - second.exponent);
  const length = Math.max(first.digits.length, second.digits.length);
  const [one, other] = [first.digits.padEnd(length, "0"), second.digits.padEnd(length, "0")];
  return first.sign * (Number(one > other) - Number(one < other));
}

function scientific(text: string): { sign: number; exponent: number; digits: string } {
  const [, minus, whole = "", fraction = "", exponent = "0"] = decimal.exec(text) ?? [];
  const digits = (whole + fraction).replace(/^0+/, "");
  if (digits === "") return { sign: 0, exponent: 0, digits };
  return { sign: minus ? -1 : 1, exponent: Number(exponent) + digits.length - fraction.length, digits };
}
