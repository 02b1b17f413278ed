/** Where problems are kept, and the form they are kept in. */
import { maxScoreOf } from "../grading/scoring.ts";
import { Refusal } from "../refusal.ts";
import type { Problem, ProblemSummary } from "../schemas/problem.ts";

export interface ProblemStore {
  /** Adds or replaces, in one step. */
  put(id: string, problem: Problem): Promise<{ created: boolean; summary: ProblemSummary }>;
  get(id: string): Promise<Problem | undefined>;
  /** Ordered by id. */
  list(): Promise<ProblemSummary[]>;
  /** Whether there was such a problem. */
  delete(id: string): Promise<boolean>;
}

/** Raise it when `Problem` changes in a way that older documents do not fit, and convert those in `decodeProblem`. */
const FORMAT = 1;

export function encodeProblem(problem: Problem): string {
  return JSON.stringify({ format: FORMAT, problem });
}

/** Not validated again: a problem that was stored must still open after the operator lowers a limit. */
export function decodeProblem(document: string): Problem {
  const { format, problem } = JSON.parse(document);
  if (format === FORMAT) return problem;
  throw new Error(`A newer Phasebox stored this problem (format ${format}; this one knows ${FORMAT}).`);
}

export function summarize(id: string, problem: Problem): ProblemSummary {
  const { title, tests } = problem;
  return {
    id,
    ...(title !== undefined && { title }),
    testCount: tests.length,
    maxScore: maxScoreOf(problem),
    updatedAt: new Date().toISOString(),
  };
}

export function noSuchProblem(id: string): Refusal {
  return new Refusal("not_found", `There is no problem "${id}".`);
}

export async function findProblem(store: ProblemStore, id: string): Promise<Problem> {
  const problem = await store.get(id);
  if (!problem) throw noSuchProblem(id);
  return problem;
}
