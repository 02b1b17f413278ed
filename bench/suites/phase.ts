/** Four Phase programs through `/run`, metered, against the same programs on CPython. */
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import type { Figure } from "../support/figure.ts";
import { execute, geometricMean, race } from "../support/measure.ts";
import { startServer } from "../support/server.ts";

const PROGRAMS = ["collatz", "fib", "lcs", "primes"];

export async function* measure(): AsyncIterable<Figure> {
  await using server = await startServer();
  const ratios: number[] = [];
  for (const name of PROGRAMS) {
    const path = `bench/programs/phase/${name}`;
    const read = (extension: string): string => readFileSync(`${path}.${extension}`, "utf8");
    const { phase, python } = await race({
      phase: () => server.run({ code: read("phs"), stdin: read("in") }, read("out")),
      python: async () => assert.equal(await execute("python3", [`${path}.py`], read("in")), read("out")),
    });
    ratios.push(python / phase);
    yield {
      name: `${name}: ${Math.round(phase)} ms, CPython ${Math.round(python)} ms`,
      value: python / phase,
      unit: "×",
    };
  }
  yield {
    name: "speed against CPython, geometric mean",
    value: geometricMean(ratios),
    unit: "×",
    atLeast: 5,
  };
}
