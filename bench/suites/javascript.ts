/** JavaScript through `/run`, metered, against the same programs on plain Node. */
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { MAXIMUM_LIMITS } from "../../sandbox/limits.ts";
import type { Figure } from "../support/figure.ts";
import { execute, geometricMean, race } from "../support/measure.ts";
import { type Server, startServer } from "../support/server.ts";

/** Each with its input, which keeps plain Node busy for about half a second. */
const CONTEST_PROGRAMS = {
  dijkstra: "1000",
  "edit-distance": "6000",
  knapsack: "3000 100000",
  queens: "13",
  sieve: "60000000",
};
const LINE_PROGRAMS = ["lines-joined", "lines-one-by-one"];
const LINES = 1_000_000;

/** The time here as a multiple of Node's. Node's includes its start, and ours the HTTP round trip. */
async function compare(server: Server, name: string, stdin: string): Promise<Figure> {
  const path = `bench/programs/javascript/${name}.cjs`;
  const code = readFileSync(path, "utf8");
  const onNode = (): Promise<string> => execute(process.execPath, [path], stdin);
  const expected = await onNode();
  const { here, node } = await race({
    here: () => server.run({ language: "javascript", code, stdin, limits: MAXIMUM_LIMITS }, expected),
    node: async () => assert.equal(await onNode(), expected),
  });
  return {
    name: `${name}: ${Math.round(here)} ms, Node ${Math.round(node)} ms`,
    value: here / node,
    unit: "×",
  };
}

export async function* measure(): AsyncIterable<Figure> {
  await using server = await startServer();
  const ratios: number[] = [];
  for (const [name, stdin] of Object.entries(CONTEST_PROGRAMS)) {
    const figure = await compare(server, name, stdin);
    ratios.push(figure.value);
    yield figure;
  }
  yield {
    name: "time against plain Node, geometric mean",
    value: geometricMean(ratios),
    unit: "×",
    atMost: 1.3,
  };

  const lines = `${Array.from({ length: LINES }, (_, index) => index).join("\n")}\n`;
  for (const name of LINE_PROGRAMS) yield { ...(await compare(server, name, lines)), atMost: 1 };
}
