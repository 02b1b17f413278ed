/** Run as a process of its own. Prints the CPU milliseconds of a bare isolate: create, context, dispose. */
import ivm from "isolated-vm";
import { DEFAULT_LIMITS } from "../../sandbox/limits.ts";

const ROUNDS = 300;

function cycle(rounds: number): void {
  for (let round = 0; round < rounds; round++) {
    const isolate = new ivm.Isolate({ memoryLimit: DEFAULT_LIMITS.memoryMb });
    isolate.createContextSync();
    isolate.dispose();
  }
}

cycle(ROUNDS / 10);
const before = process.cpuUsage();
cycle(ROUNDS);
const { user, system } = process.cpuUsage(before);
console.log((user + system) / 1000 / ROUNDS);
