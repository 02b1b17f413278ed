/** `npm run soak -- [--runs N]`: mixed and hostile work on a service of its own, whose workers are killed at random. */
import { randomInt } from "node:crypto";
import { availableParallelism } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { parseArgs } from "node:util";
import { MEBIBYTE } from "../../sandbox/limits.ts";
import { inParallel, median } from "../support/measure.ts";
import { totalOf } from "../support/processes.ts";
import { startServer } from "../support/server.ts";
import { perform } from "./work.ts";

const ALLOWED_GROWTH = 1.2;
const KILL_EVERY_MS = [1_000, 5_000] as const;
const SHOWN_FAULTS = 20;

const { values } = parseArgs({ options: { runs: { type: "string", default: "50000" } } });
const runs = Number(values.runs);

await using server = await startServer();
let kills = 0;
let killedTwice = 0;
let faults = 0;
const finished = new AbortController();

async function killAtRandom(): Promise<void> {
  for (;;) {
    await sleep(randomInt(...KILL_EVERY_MS), undefined, finished);
    const ids = server.workerIds();
    try {
      process.kill(ids[randomInt(ids.length)] as number, "SIGKILL");
      kills++;
    } catch {
      // It had just been replaced.
    }
  }
}

/** Workers come and go, so one reading says little. Each stage gives the median of many. */
const stages = [runs / 10, runs].map((end) => ({ end, readings: [] as number[] }));
const sampledRuns = runs / 25;

const killing = killAtRandom().catch(() => {});
await inParallel(runs, 2 * availableParallelism(), async (number) => {
  const killsBefore = kills;
  await perform(server, number).catch((error: Error) => {
    // A run is made again once, so it takes two kills to fail it.
    if (kills - killsBefore >= 2 && error.message.includes("gave 500")) killedTwice++;
    else if (++faults <= SHOWN_FAULTS) console.log(`request ${number}: ${error.message}`);
  });
  const stage = stages.find(({ end }) => number < end && number >= end - sampledRuns);
  if (number % 7 === 0) stage?.readings.push(totalOf(server).residentBytes / MEBIBYTE);
  if ((number + 1) % Math.ceil(runs / 10) === 0) console.log(`${number + 1} requests, ${faults} faults`);
});
finished.abort();
await killing;

const [early = 0, late = 0] = stages.map(({ readings }) => median(readings));
console.log(
  `${runs} requests, ${kills} workers killed, ${killedTwice} runs killed twice, ${faults} wrong, lost or failed`,
);
console.log(
  `memory: ${Math.round(early)} MB after a tenth, ${Math.round(late)} MB at the end (${(late / early).toFixed(2)} ×)`,
);
process.exitCode = faults === 0 && late <= early * ALLOWED_GROWTH ? 0 : 1;
