import type { LimitPolicy } from "../schemas/limits.ts";
import type { ProblemRequest } from "../schemas/problem.ts";

/** What the reader of each layout is given. */
export interface Reading {
  policy: LimitPolicy;
  /** The checker that will replace the problem's own, if one will. */
  checker: ProblemRequest["checker"];
  /** Tells the teacher of something that will not be graded as written. */
  note(text: string): void;
}
