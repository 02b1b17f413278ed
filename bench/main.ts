/** Runs every suite in `suites/`, or those named on the command line, and prints each figure beside its goal. */
import { readdirSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import type { Figure, Suite } from "./support/figure.ts";

const available = readdirSync(new URL("suites", import.meta.url)).map((file) => file.replace(/\.ts$/, ""));
const chosen = process.argv.length > 2 ? process.argv.slice(2) : available;
const unknown = chosen.find((name) => !available.includes(name));
if (unknown) throw new Error(`There is no suite "${unknown}". Choose from: ${available.join(", ")}`);

function verdict({ value, atLeast, atMost }: Figure): string {
  if (atLeast !== undefined) return `${value >= atLeast ? "meets" : "MISSES"} at least ${atLeast}`;
  if (atMost !== undefined) return `${value <= atMost ? "meets" : "MISSES"} at most ${atMost}`;
  return "";
}

console.log(`${availableParallelism()} cores of ${cpus()[0]?.model}, Node ${process.version}`);
for (const name of chosen) {
  console.log(`\n${name}`);
  const { measure }: Suite = await import(`./suites/${name}.ts`);
  for await (const figure of measure()) {
    const value = `${Number(figure.value.toPrecision(3))} ${figure.unit}`;
    console.log(`  ${figure.name.padEnd(64)} ${value.padStart(14)}  ${verdict(figure)}`.trimEnd());
  }
}
