/** The form in which a problem's description is stored. */
import { randomUUID } from "node:crypto";
import { weightOf } from "../../bulk/json-pieces.ts";
import { decodeUtf8 } from "../../bulk/test-data.ts";
import { BULK_BYTES, offload } from "../../bulk/threads.ts";
import { maxScoreOf } from "../../grading/scoring.ts";
import { isValidator } from "../../schemas/checker.ts";
import type { Problem, ProblemSummary } from "../../schemas/problem.ts";
import { refsOf } from "../../schemas/test-data.ts";
import type { ProblemRecord } from "./records.ts";

/**
 * Raise it when `Problem` changes in a way that an older release would misread. Each format is a valid problem in the
 * next. In 1, every test has all its text in it. 3 adds validators, graders, drivers and a test's own files.
 */
export const FORMAT = 3;
export const FORMAT_WITH_DATA_APART = 2;

export interface ProblemDocument {
  format: number;
  problem: Problem;
}

export async function recordOf(summary: ProblemSummary, problem: Problem): Promise<ProblemRecord> {
  return {
    summary: JSON.stringify({ ...summary, version: randomUUID() }),
    document: await offload(weightOf(problem, BULK_BYTES), import.meta.url, encodeDocument, problem),
    digests: refsOf(problem.tests).map(({ sha256 }) => sha256),
  };
}

/** Not validated again: a problem that was stored must still open after the operator lowers a limit. */
export async function readDocument(bytes: Uint8Array): Promise<ProblemDocument> {
  const document = await offload(bytes.length, import.meta.url, decodeDocument, bytes);
  if (document.format <= FORMAT) return document;
  throw new Error(
    `A newer Phasebox stored this problem (format ${document.format}; this one knows ${FORMAT}).`,
  );
}

export function readSummary(text: string): ProblemSummary {
  const { version: _version, ...summary } = JSON.parse(text);
  return summary;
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

/** In the oldest format that can hold it, so that an older release that shares the store can still grade it. */
export function encodeDocument(problem: Problem): string {
  const { checker, grader, drivers, tests } = problem;
  const needsLatest = isValidator(checker) || grader || drivers || tests.some(({ files }) => files);
  return JSON.stringify({ format: needsLatest ? FORMAT : FORMAT_WITH_DATA_APART, problem });
}

export function decodeDocument(bytes: Uint8Array): ProblemDocument {
  return JSON.parse(decodeUtf8(bytes));
}
