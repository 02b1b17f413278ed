/** The parent's watch over a worker that may be too stuck or too broken to enforce its own limits. */
import { readFileSync } from "node:fs";
import type { LimitName } from "../ending.ts";
import { type Limits, MEBIBYTE } from "../limits.ts";
import { overspent, type Spending } from "./budget.ts";

const INTERVAL_MS = 50;
/** Lets the worker give its own, fuller answer first, and covers loading a language for the first time. */
const GRACE: Spending = { cpuMs: 750, wallMs: 2_000, residentBytes: 128 * MEBIBYTE };
/** Linux reports CPU time in hundredths of a second, whatever its own clock rate. */
const TICK_MS = 10;

export type Reading = Omit<Spending, "wallMs">;

/** Other systems have no /proc. There the parent watches the wall clock alone. */
export function readProcess(pid: number): Reading | undefined {
  try {
    const stat = readFileSync(`/proc/${pid}/stat`, "latin1");
    const [userTicks, systemTicks] = stat
      .slice(stat.lastIndexOf(")") + 2)
      .split(" ")
      .slice(11, 13);
    const residentKb = /^VmRSS:\s*(\d+)/m.exec(readFileSync(`/proc/${pid}/status`, "latin1"))?.[1] ?? 0;
    return {
      cpuMs: (Number(userTicks) + Number(systemTicks)) * TICK_MS,
      residentBytes: Number(residentKb) * 1024,
    };
  } catch {
    return undefined;
  }
}

/** Calls `bark` once a limit is well past. Returns the function that ends the watch. */
export function watch(
  pid: number,
  limits: Limits,
  bark: (limit: LimitName, spent: Spending) => void,
): () => void {
  const startedAt = performance.now();
  // Taken at the first tick, so that the many runs that end before it cost no reading at all.
  let baseline: Reading | undefined;
  const timer = setInterval(() => {
    const reading = readProcess(pid);
    baseline ??= reading;
    const since = (key: keyof Reading): number => (reading && baseline ? reading[key] - baseline[key] : 0);
    const spent = {
      cpuMs: since("cpuMs"),
      wallMs: performance.now() - startedAt,
      residentBytes: since("residentBytes"),
    };
    const limit = overspent(
      {
        cpuMs: spent.cpuMs - GRACE.cpuMs,
        wallMs: spent.wallMs - GRACE.wallMs,
        residentBytes: spent.residentBytes - GRACE.residentBytes,
      },
      limits,
    );
    if (limit) bark(limit, spent);
  }, INTERVAL_MS);
  return () => clearInterval(timer);
}
