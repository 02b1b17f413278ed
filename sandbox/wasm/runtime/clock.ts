/** A clock that only steps and sleeping move, so that a program that reads it still repeats exactly. */
import { lazily } from "../../guest/lazily.ts";
import { exceed, state } from "../../guest/state.ts";
import { wallTimeLimitMs } from "../../limits.ts";
import type { Clock } from "../system/process.ts";
import type { Fuel } from "./fuel.ts";

const DAY_SECONDS = 24 * 60 * 60;

/** With a person at the other end, sleeping takes real time, and the clock also runs while they type. */
export function startClock(fuel: Fuel, stepNs: number, isWatched: boolean): Clock {
  const terminal = isWatched ? lazily(import("../../guest/conversation.ts")) : undefined;
  let sleptNs = 0;
  const workedNs = (): number => fuel.stepsUsed * stepNs;
  return {
    // Noon today, so that the date is right and yet the same request repeats all day.
    startSeconds: (Math.floor(Date.now() / 1_000 / DAY_SECONDS) + 0.5) * DAY_SECONDS,
    workedNs,
    elapsedNs: () => workedNs() + sleptNs + (terminal?.timeWaitedMs() ?? 0) * 1e6,
    sleep(nanoseconds) {
      sleptNs += Math.max(0, Math.ceil(nanoseconds));
      if (!(sleptNs <= wallTimeLimitMs(state.limits) * 1e6)) exceed("wallTime");
      terminal?.sleep(nanoseconds / 1e6);
    },
  };
}
