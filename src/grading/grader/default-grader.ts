/** Kattis's default grader. Which kind of rejection it would name is left out, since the failed test tells that. */
import { sum } from "../scoring.ts";

export interface Mark {
  isAccepted: boolean;
  score: number;
}

const SCORE_MODES = new Map<string, (scores: number[]) => number>([
  ["sum", sum],
  ["avg", (scores) => sum(scores) / scores.length],
  ["min", (scores) => Math.min(...scores)],
  ["max", (scores) => Math.max(...scores)],
]);
const VERDICT_MODES = ["worst_error", "no_errors", "first_error", "always_accept"];

/** Of two modes that conflict, the later one counts. Unknown flags are for a custom grader, and are passed over. */
export function defaultGrader(marks: Mark[], flags: string[]): Mark {
  const counted = flags.includes("ignore_sample") ? marks.slice(-1) : marks;
  const combine = SCORE_MODES.get(flags.findLast((flag) => SCORE_MODES.has(flag)) ?? "") ?? sum;
  const isAccepted =
    flags.findLast((flag) => VERDICT_MODES.includes(flag)) === "always_accept" ||
    counted[flags.includes("accept_if_any_accepted") ? "some" : "every"]((mark) => mark.isAccepted);
  return { isAccepted, score: combine(counted.map(({ score }) => score)) };
}
