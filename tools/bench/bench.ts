import { cpus, totalmem } from "node:os";
import type { Result, Row } from "./row.ts";

// `npm run bench [ROW...]` prints a Markdown table. A missed target is a result; only a broken row exits with 1.

const ROWS = ["first-script", "cold-load", "keystroke", "completion", "response", "proxy", "compile", "run"];

const names = process.argv.length > 2 ? process.argv.slice(2) : ROWS;
const unknown = names.find((name) => !ROWS.includes(name));
if (unknown) {
  console.error(`There is no row ${unknown}. The rows are ${ROWS.join(", ")}.`);
  process.exit(2);
}

function printLine(cells: string[]): void {
  console.log(`| ${cells.join(" | ")} |`);
}

function verdictOn({ isMet }: Result): string {
  if (isMet === undefined) return "";
  return isMet ? "Yes" : "**No**";
}

const memory = Math.round(totalmem() / 2 ** 30);
console.log(
  `${cpus().length} × ${cpus()[0]?.model}, ${memory} GB, ${process.platform}, Node ${process.version}\n`,
);
const heads = ["Work", "Searchpad", "Beside", "Ratio", "Target", "Met"];
printLine(heads);
printLine(heads.map(() => "---"));

for (const name of names) {
  try {
    const { measure }: { measure: Row } = await import(`./rows/${name}.ts`);
    for (const result of await measure()) {
      printLine([result.work, result.ours, result.beside, result.ratio, result.target, verdictOn(result)]);
    }
  } catch (error) {
    console.error(`The row ${name} failed:`, error);
    process.exitCode = 1;
  }
}
