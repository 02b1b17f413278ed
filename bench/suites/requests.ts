/** What a small request costs from socket to socket, against a bare isolate and against starting Node. */
import { availableParallelism } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { MEBIBYTE } from "../../sandbox/limits.ts";
import type { Figure } from "../support/figure.ts";
import {
  execute,
  median,
  millisecondsOf,
  nodeStartsPerSecond,
  percentile,
  perSecond,
} from "../support/measure.ts";
import { totalOf } from "../support/processes.ts";
import { type Server, startServer } from "../support/server.ts";

const ONE_LINERS = [
  { language: "phase", goal: 10, code: (number: number) => `prn (+ ${number} 1)` },
  { language: "javascript", goal: 7, code: (number: number) => `console.log(${number} + 1)` },
  { language: "phel", goal: 4, code: (number: number) => `(println (+ ${number} 1))` },
];

const REQUESTS = 1_000;
const ROUNDS = 3;
const CONCURRENCY = 4 * availableParallelism();

type Send = (index: number) => Promise<unknown>;

export async function* measure(): AsyncIterable<Figure> {
  {
    await using idle = await startServer({ PHASEBOX_WORKERS: "2" });
    await sleep(1_000);
    yield {
      name: "memory of an idle service with two workers",
      value: totalOf(idle).residentBytes / MEBIBYTE,
      unit: "MB",
      atMost: 300,
    };
  }

  await using server = await startServer();
  let sent = 0;
  for (const { language, goal, code } of ONE_LINERS) {
    const send: Send = () => server.run({ language, code: code(++sent) }, `${sent + 1}\n`);
    await perSecond(2 * REQUESTS, CONCURRENCY, send);
    const rounds: Round[] = [];
    while (rounds.length < ROUNDS) rounds.push(await measureRound(server, send));
    const typical = (pick: (round: Round) => number): number => median(rounds.map(pick));

    const rate = typical(({ rate }) => rate);
    const against = `${Math.round(rate)} a second, Node ${Math.round(typical(({ nodeRate }) => nodeRate))}`;
    yield {
      name: `${language}: ${against}`,
      value: typical((round) => round.rate / round.nodeRate),
      unit: "×",
      atLeast: goal,
    };
    yield {
      name: `${language}: ${typical(({ cpuMs }) => cpuMs).toFixed(2)} ms of CPU, a bare isolate ${typical(({ floorMs }) => floorMs).toFixed(2)}`,
      value: typical(({ cpuMs, floorMs }) => cpuMs / floorMs),
      unit: "×",
      atMost: language === "phase" ? 2.5 : undefined,
    };
    if (language === "phase") yield await measureTail(rate / 2, send);
  }
}

interface Round {
  rate: number;
  nodeRate: number;
  cpuMs: number;
  floorMs: number;
}

async function measureRound(server: Server, send: Send): Promise<Round> {
  // On every core at once, as the service's own runs are: they share the caches and the memory bus.
  const floor = (): Promise<string> =>
    execute(process.execPath, ["--no-node-snapshot", "bench/support/floor.ts"]);
  const floorMs = median(
    (await Promise.all(Array.from({ length: availableParallelism() }, floor))).map(Number),
  );
  const nodeRate = await nodeStartsPerSecond();
  const before = totalOf(server).cpuMs;
  const rate = await perSecond(REQUESTS, CONCURRENCY, send);
  return { rate, nodeRate, floorMs, cpuMs: (totalOf(server).cpuMs - before) / REQUESTS };
}

/** Sends on a fixed schedule whether or not answers have come, so that a stall counts for every request it delays. */
async function measureTail(rate: number, send: Send): Promise<Figure> {
  const startedAt = performance.now();
  const pending: Promise<number>[] = [];
  for (let index = 0; index < 2 * REQUESTS; index++) {
    const waitMs = startedAt + (index * 1000) / rate - performance.now();
    if (waitMs > 0) await sleep(waitMs);
    pending.push(millisecondsOf(() => send(index)));
  }
  const times = await Promise.all(pending);
  const [middle, tail] = [median(times), percentile(times, 0.99)];
  return {
    name: `phase at half load: p99 ${tail.toFixed(1)} ms, median ${middle.toFixed(1)}`,
    value: tail / middle,
    unit: "×",
    atMost: 3,
  };
}
