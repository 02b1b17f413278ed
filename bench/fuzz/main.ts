/** `npm run fuzz -- [--sources N] [--seed N] [TARGET...]`. A target is a language, `packages` or `meters`. */
import { parseArgs } from "node:util";
import { LANGUAGE_IDS } from "../../sandbox/languages/index.ts";
import type { Findings } from "./findings.ts";
import { fuzzMeters } from "./meter.ts";
import { fuzzPackages } from "./packages.ts";
import { fuzzLanguage } from "./programs.ts";

const SHOWN_FAULTS = 20;

const TARGETS: Record<string, (runs: number, seed: number) => Promise<Findings>> = {
  // The classic dialect differs only in what it prints.
  ...Object.fromEntries(
    LANGUAGE_IDS.filter((id) => id !== "phase-classic").map((id) => [id, fuzzLanguage.bind(null, id)]),
  ),
  packages: fuzzPackages,
  meters: fuzzMeters,
};

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { sources: { type: "string", default: "100000" }, seed: { type: "string", default: "1" } },
});

for (const name of positionals.length > 0 ? positionals : Object.keys(TARGETS)) {
  const fuzz = TARGETS[name];
  if (!fuzz) throw new Error(`There is no target "${name}". Choose from: ${Object.keys(TARGETS).join(", ")}`);
  const { outcomes, faults } = await fuzz(Number(values.sources), Number(values.seed));
  for (const fault of faults.slice(0, SHOWN_FAULTS)) console.log(`${name} ${fault}`);
  console.log(`${name}: ${faults.length} faults, ${JSON.stringify(outcomes)}`);
  if (faults.length > 0) process.exitCode = 1;
}
