import { explained, failure, NOWHERE } from "../../sandbox/ending.ts";
import type { Limits } from "../../sandbox/limits.ts";
import type { RunResult } from "../../sandbox/run.ts";
import { type LimitPolicy, STANDARD_POLICY } from "../schemas/limits.ts";

/** The other service's figure, so that verdicts stay as they were, unless the operator has changed ours. */
export function inheritedLimit(
  policy: LimitPolicy,
  kind: keyof LimitPolicy,
  name: keyof Limits,
  theirs: number,
): number {
  const ours = policy[kind][name];
  return ours === STANDARD_POLICY[kind][name] ? Math.min(theirs, policy.maximum[name]) : ours;
}

/** The sandbox's own cap on wall time follows from the CPU time, and may be above the one that was asked for. */
export function heldToWallTime(result: RunResult, limitMs: number): RunResult {
  if (result.status !== "ok" || result.usage.wallMs <= limitMs) return result;
  const cause = `The program ran for more than ${limitMs} ms.`;
  return { ...result, ...failure("time_limit", explained("WallTimeLimit", cause, undefined, NOWHERE)) };
}
