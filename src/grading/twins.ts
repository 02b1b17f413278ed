/** Groups often share tests. A hidden test that repeats one of another group gets its judgement, and is not run. */

import { weightOf } from "../bulk/json-pieces.ts";
import { INLINE_LENGTH } from "../bulk/test-data.ts";
import type { Test } from "../schemas/rubric.ts";
import type { Judgement } from "./judgement.ts";
import { hasTestCode } from "./test-code.ts";

/** Long texts are named by their digests in a stored problem. Any others are not worth comparing. */
const MOST_WEIGHT = 8 * INLINE_LENGTH;

export class Twins {
  readonly #judged = new Map<string | undefined, { group: Test["group"]; judgement: Judgement }>();

  judgementOf(test: Test): Judgement | undefined {
    const twin = this.#judged.get(keyOf(test));
    return twin?.group === test.group ? undefined : twin?.judgement;
  }

  record(test: Test, judgement: Judgement): void {
    const key = keyOf(test);
    if (key !== undefined) this.#judged.set(key, { group: test.group, judgement });
  }
}

function keyOf(test: Test): string | undefined {
  const {
    hidden,
    reveal,
    group,
    stdin,
    args,
    files,
    call,
    expectedStdout,
    expectedValue,
    checker,
    checkerArgs,
  } = test;
  if (!hidden || reveal || group === undefined || hasTestCode(test)) return undefined;
  const parts = { stdin, args, files, call, expectedStdout, expectedValue, checker, checkerArgs };
  return weightOf(parts, MOST_WEIGHT) > MOST_WEIGHT ? undefined : JSON.stringify(parts);
}
