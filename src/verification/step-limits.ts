/** Finds the step limit that separates a problem's accepted solutions from its slow ones. */
import { LANGUAGES, type LanguageId } from "../../sandbox/languages/index.ts";
import { DEADLOCK } from "../../sandbox/run.ts";
import type { GradeResult, TestResult } from "../schemas/grade.ts";
import { type Expectation, TOO_SLOW, testsUnder } from "./expectations.ts";

/** Students' right answers are less lean than a teacher's, so they get ten times the steps where there is room. */
const ROOM = { usual: 10, least: 2, belowTooSlow: 1.5 };
const LEAST_SUGGESTED_STEPS = 10_000;
/** In an interpreter one import can cost more than a whole solution, so it gets at least this share of its default. */
const LEAST_SHARE_OF_DEFAULT = 0.1;

const WAITS = [DEADLOCK, "WallTimeLimit"];

/** What one solution's grade says of the limit. */
export interface Bounds {
  /** The most steps that it took on the tests that it must pass. */
  needs?: number;
  /** The highest limit that surely stops it where it must be too slow. */
  stoppedBy?: number;
}

interface Measured {
  kind: string;
  outcome: string;
  language?: LanguageId;
  bounds?: Bounds;
}

export interface Suggestion {
  /** The most steps that an accepted solution took. */
  slowest: number;
  /** Missing when a solution that should be too slow is too close to that. */
  steps: number | undefined;
}

export function mostOf(tests: TestResult[], measure: "steps" | "cpuMs" | "memoryKb"): number {
  return Math.max(0, ...tests.map(({ usage }) => usage?.[measure] ?? 0));
}

export function boundsIn(result: GradeResult, expectations: Expectation[]): Bounds {
  const bounds: Bounds = {};
  if (result.error) return bounds;
  for (const expectation of expectations) {
    const tests = testsUnder(expectation, result);
    const steps = mostOf(tests, "steps");
    const side = sideOf(expectation);
    if (side === "lower") bounds.needs = Math.max(steps, bounds.needs ?? 0);
    // A solution that deadlocks or sleeps too long is stopped under any step limit.
    const onlyWaited = tests.some(({ error }) => WAITS.includes(error?.type ?? ""));
    if (side !== "upper" || steps === 0 || onlyWaited) continue;
    // One that was stopped is known to be too slow for the present limit, and no more is known of it.
    const ceiling = tests.some(({ verdict }) => verdict === "step_limit") ? steps : steps / ROOM.belowTooSlow;
    bounds.stoppedBy = Math.min(ceiling, bounds.stoppedBy ?? Infinity);
  }
  return bounds;
}

function sideOf({ bound, permitted, required }: Expectation): Expectation["bound"] {
  if (bound) return bound;
  if (permitted.every((verdict) => verdict === "accepted")) return "lower";
  return required?.every((verdict) => TOO_SLOW.includes(verdict)) ? "upper" : "none";
}

/** For each language that has an accepted solution. Steps in one say nothing of steps in another. */
export function suggestStepLimits(solutions: Measured[], maximum: number): Map<LanguageId, Suggestion> {
  const suggestions = new Map<LanguageId, Suggestion>();
  for (const [language, own] of Map.groupBy(solutions, (solution) => solution.language)) {
    const right = own.filter(
      ({ outcome, bounds }) => outcome === "as expected" && bounds?.needs !== undefined,
    );
    if (!language || !right.some(({ kind }) => kind === "accepted")) continue;
    const slowest = Math.max(...right.map(({ bounds }) => bounds?.needs ?? 0));
    const least = Math.max(
      LEAST_SUGGESTED_STEPS,
      LEAST_SHARE_OF_DEFAULT * (LANGUAGES[language].defaultSteps ?? 0),
    );
    const roomy = toTwoDigits(Math.max(least, slowest * ROOM.usual), Math.ceil);
    const ceilings = own.flatMap(({ bounds }) => bounds?.stoppedBy ?? []);
    const steps = Math.min(roomy, maximum, ...ceilings.map((ceiling) => toTwoDigits(ceiling, Math.floor)));
    suggestions.set(language, {
      slowest,
      steps: steps >= Math.max(1, slowest * ROOM.least) ? steps : undefined,
    });
  }
  return suggestions;
}

export function toTwoDigits(value: number, round: (value: number) => number): number {
  const unit = 10 ** Math.max(0, Math.floor(Math.log10(value)) - 1);
  return round(value / unit) * unit;
}
