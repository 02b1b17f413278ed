/** Eight Phel programs through `/run`, metered, against plain PHP on php-cli; then what a run costs, and how maps scale. */
import { readFileSync } from "node:fs";
import type { Figure } from "../support/figure.ts";
import { execute, geometricMean, inParallel, race } from "../support/measure.ts";
import { type Server, startServer } from "../support/server.ts";

/** Each program with the size that it is given. */
const PROGRAMS = {
  "expression-tree": 2_000,
  fib: 35,
  "grid-search": 500,
  "loop-arith": 5_000_000,
  pipeline: 1_500,
  "sort-dp": 150_000,
  strings: 14_000,
  "word-count": 1_000_000,
};

const GROWING = {
  vector: "(for [i :range [size] :reduce [v []]] (assoc (conj v i) (bit-shift-right i 1) i))",
  map: "(for [i :range [size] :reduce [m {}]] (assoc m i (get m (bit-shift-right i 1))))",
};

const SHORT_RUNS = 100;
const SMALL_SIZE = 20_000;
/** Keeps the cost of a run, and of V8's warming up, small beside the work. */
const BUILDS = 10;

async function* againstPhp(server: Server): AsyncIterable<Figure> {
  const ratios: number[] = [];
  for (const [name, size] of Object.entries(PROGRAMS)) {
    const path = `bench/programs/phel/${name}`;
    const onPhp = () => execute("php", ["-d", "memory_limit=1G", `${path}.php`, `${size}`]);
    const request = { language: "phel", code: readFileSync(`${path}.phel`, "utf8"), args: [`${size}`] };
    const expected = await onPhp();
    const { phel, php } = await race({ phel: () => server.run(request, expected), php: onPhp });
    ratios.push(php / phel);
    yield {
      name: `${name}: ${Math.round(phel)} ms, PHP ${Math.round(php)} ms`,
      value: php / phel,
      unit: "×",
      atLeast: 0.7,
    };
  }
  yield {
    name: "speed against php-cli, geometric mean",
    value: geometricMean(ratios),
    unit: "×",
    atLeast: 1,
  };
}

async function oneLineCost(server: Server): Promise<Figure> {
  const repeatedly = (language: string, code: string) => () =>
    inParallel(SHORT_RUNS, 1, () => server.run({ language, code }, "3\n"));
  const { phel, phase } = await race({
    phel: repeatedly("phel", "(println (+ 1 2))"),
    phase: repeatedly("phase", "prn (+ 1 2)"),
  });
  const name = `one line: ${(phel / SHORT_RUNS).toFixed(1)} ms, in Phase ${(phase / SHORT_RUNS).toFixed(1)} ms`;
  return { name, value: phel / phase, unit: "×", atMost: 2.5 };
}

async function growth(server: Server, kind: string, building: string): Promise<Figure> {
  const code = (size: number): string =>
    `(defn build [size] ${building}) (dofor [_ :range [${BUILDS}]] (build ${size}))`;
  const { small, large } = await race({
    small: () => server.run({ language: "phel", code: code(SMALL_SIZE) }),
    large: () => server.run({ language: "phel", code: code(10 * SMALL_SIZE) }),
  });
  return { name: `time for ten times the items in a ${kind}`, value: large / small, unit: "×", atMost: 15 };
}

export async function* measure(): AsyncIterable<Figure> {
  await using server = await startServer();
  yield* againstPhp(server);
  yield await oneLineCost(server);
  for (const [kind, building] of Object.entries(GROWING)) yield await growth(server, kind, building);
}
