/** Grades many submissions to one problem. Whatever goes wrong with one of them stays in its row. */
import { basename, dirname, resolve, sep } from "node:path";
import pMap from "p-map";
import { type LanguageId, languageOfFile } from "../../../sandbox/languages/index.ts";
import { isZipName } from "../../problems/files/zip.ts";
import { gradeRequestFor } from "../../problems/problem.ts";
import type { CheckedGradeRequest, GradeResult } from "../../schemas/grade.ts";
import type { Problem } from "../../schemas/problem.ts";
import { describeFileError } from "../../system-error.ts";
import type { Entry } from "../reports/feedback.ts";
import { readSubmission, type SubmissionOptions } from "./submission.ts";

/** Grades one submission, here or on a remote service. */
export type Grader = (request: CheckedGradeRequest) => Promise<GradeResult>;

export type Row = Entry & {
  path: string;
  language?: LanguageId;
  /** False when a fault of ours or of the tests means that it must be graded again. */
  isFinal: boolean;
};

export interface ClassOptions extends Omit<SubmissionOptions, "languages"> {
  concurrency: number;
  onProgress?(done: number): void;
}

/** The rows are in the order of the paths. */
export function gradeClass(
  problem: Problem,
  paths: string[],
  grade: Grader,
  options: ClassOptions,
): Promise<Row[]> {
  const names = studentNames(paths);
  let done = 0;

  async function gradeOne(path: string, name: string): Promise<Row> {
    let request: CheckedGradeRequest;
    try {
      request = gradeRequestFor(
        problem,
        await readSubmission(path, { ...options, languages: problem.languages }),
      );
    } catch (error) {
      return { name, path, fault: describe(error), isFinal: true };
    }
    const { language } = request;
    try {
      const result = await grade(request);
      const isFinal = result.tests.every(({ verdict }) => verdict !== "checker_error");
      return { name, path, language, result, isFinal };
    } catch (error) {
      const fault = `Grading failed, through no fault of the student: ${describe(error)}`;
      return { name, path, language, fault, isFinal: false };
    }
  }

  return pMap(
    paths,
    (path, index) => gradeOne(path, names[index] as string).finally(() => options.onProgress?.(++done)),
    { concurrency: options.concurrency },
  );
}

function describe(error: unknown): string {
  return describeFileError(error) ?? (error as Error).message;
}

function stemOf(path: string): string {
  const name = basename(path);
  return languageOfFile(name) || isZipName(name) ? name.slice(0, name.lastIndexOf(".")) : name;
}

/**
 * The name of each file or folder. Where all are called the same, as in `student-01/main.js`, it is that of the
 * folder above. Names that would still clash keep as much of their path as tells them apart.
 */
export function studentNames(given: string[]): string[] {
  let paths = given.map((path) => resolve(path));
  const isOneOf = (values: string[]): boolean => new Set(values).size === 1;
  while (isOneOf(paths.map((path) => stemOf(path).toLowerCase())) && !isOneOf(paths.map(dirname)))
    paths = paths.map(dirname);
  const byStem = Map.groupBy(given.keys(), (index) => stemOf(paths[index] as string));
  const names: string[] = [];
  for (const [stem, indexes] of byStem) {
    const parts = indexes.map((index) => resolve(given[index] as string).split(sep));
    const shared = parts[0]?.findIndex((part, depth) => parts.some((other) => other[depth] !== part));
    indexes.forEach((index, place) => {
      names[index] = indexes.length === 1 ? stem : (parts[place] as string[]).slice(shared).join("/");
    });
  }
  return names.map((name, index) => name || (given[index] as string));
}
