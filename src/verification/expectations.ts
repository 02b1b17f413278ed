/** What a sample solution should do, and whether its grade shows that. */

import { sum, tidy } from "../grading/scoring.ts";
import { verdictInWords } from "../reports/feedback.ts";
import type { GradeResult, TestResult, Verdict } from "../schemas/grade.ts";

export const TOO_SLOW: Verdict[] = ["step_limit", "time_limit"];
export const CRASHED: Verdict[] = ["runtime_error", "memory_limit"];
const FAILED: Verdict[] = ["wrong_answer", ...TOO_SLOW, ...CRASHED, "output_limit"];
export const ANY: Verdict[] = ["accepted", ...FAILED];

/** Validators round the scores that they print. */
const SCORE_SLACK = 1e-6;

export interface Expectation {
  /** The tests that it is about, if not all. */
  tests?: { name: string; pattern: RegExp };
  /** Every test gets one of these. */
  permitted: Verdict[];
  /** Some test gets one of these. */
  required?: Verdict[];
  /** The verdict of the whole grade is judged, and not that of each test. */
  isOverall?: boolean;
  /** It loses some points, which a validator can take without failing a test. With "some", it also earns some. */
  partial?: "any" | "some";
  /** The least and the most. */
  score?: [number, number];
  /** Part of what the checker says of some test. */
  message?: string;
  /** Overrides which side of the step limit its steps are taken to be on. */
  bound?: "lower" | "upper" | "none";
}

/** It fails in one of these ways at least once, and in no other way. */
function failing(...ways: Verdict[]): Expectation {
  return { permitted: ["accepted", ...ways], required: ways };
}

/** By a folder's name, or by a tag of Polygon's with its dashes replaced. */
const KINDS = new Map<string, Expectation>([
  ["accepted", { permitted: ["accepted"] }],
  ["wrong_answer", failing("wrong_answer")],
  ["presentation_error", failing("wrong_answer")],
  ["time_limit_exceeded", failing(...TOO_SLOW)],
  ["step_limit", failing(...TOO_SLOW)],
  ["time_limit", failing(...TOO_SLOW)],
  ["time_limit_exceeded_or_accepted", { permitted: ["accepted", ...TOO_SLOW] }],
  ["time_limit_exceeded_or_memory_limit_exceeded", failing(...TOO_SLOW, "memory_limit")],
  ["run_time_error", failing(...CRASHED)],
  ["runtime_error", failing(...CRASHED)],
  ["memory_limit", failing("memory_limit")],
  ["memory_limit_exceeded", failing("memory_limit")],
  ["output_limit", failing("output_limit")],
  ["compile_error", failing("compile_error")],
  ["brute_force", failing(...TOO_SLOW, ...CRASHED)],
  ["rejected", failing(...FAILED)],
  ["failed", { permitted: [...ANY, "checker_error"], required: ["checker_error"] }],
  ["partially_accepted", { permitted: ANY, partial: "any" }],
]);

export function expectationOf(kind: string): Expectation | undefined {
  return KINDS.get(kind);
}

/** Whether no later test can change the outcome, once one has failed. */
export function isSettledByFailure(expectation: Expectation): boolean {
  const { tests, permitted, required, isOverall, score, message } = expectation;
  if (tests || score || message !== undefined) return false;
  const allowed = permitted.filter((verdict) => verdict !== "accepted");
  const takesAll = (verdicts: Verdict[]): boolean => FAILED.every((verdict) => verdicts.includes(verdict));
  return isOverall || (allowed.length === 0 && !required) || takesAll(required ?? allowed);
}

export function testsUnder({ tests }: Expectation, result: GradeResult): TestResult[] {
  return result.tests.filter(({ name }) => tests?.pattern.test(name) ?? true);
}

/** How a grade falls short of an expectation: by a test that shows it, or else in words. */
export type Surprise = { test: TestResult } | { reason: string };

export function surpriseIn(result: GradeResult, expectation: Expectation): Surprise | undefined {
  const { tests: scope, permitted, required, isOverall, partial, score: range, message } = expectation;
  const tests = testsUnder(expectation, result);
  const verdicts = isOverall ? [result.verdict] : tests.map(({ verdict }) => verdict);
  const where = scope ? ` of ${scope.name}` : "";

  const stray = verdicts.find((verdict) => verdict !== "skipped" && !permitted.includes(verdict));
  const test = tests.find(({ verdict }) => verdict === stray);
  if (stray) return test ? { test } : { reason: `Its verdict is ${verdictInWords(stray)}.` };
  const passes = verdicts.every((verdict) => verdict === "accepted");
  if (required && !verdicts.some((verdict) => required.includes(verdict))) {
    const wanted = required.map(verdictInWords).join(" or ");
    return { reason: passes ? `It passes every test${where}.` : `No test${where} gives ${wanted}.` };
  }
  const score = scope ? tidy(sum(tests.map((each) => each.score))) : result.score;
  if (partial && passes && score >= result.maxScore) return { reason: "It passes every test." };
  if (partial === "some" && score === 0) return { reason: "It earns no points." };
  if (range && (score < range[0] - SCORE_SLACK || score > range[1] + SCORE_SLACK))
    return { reason: `The score${where} is ${score}, and not ${[...new Set(range)].join(" to ")}.` };
  if (message && !tests.some((each) => (each.juryMessage ?? each.message)?.includes(message)))
    return { reason: `On no test${where} does the checker say ${JSON.stringify(message)}.` };
  return undefined;
}
