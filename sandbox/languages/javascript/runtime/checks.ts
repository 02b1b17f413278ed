import { setAdd, setHas } from "../../../guest/originals.ts";
import type { Assertion } from "../../../run.ts";
import { clipped } from "./lifecycle.ts";
import { append, isObject } from "./originals.ts";

/** What was thrown, in a box, because `undefined` can be thrown too. */
export interface Failure {
  thrown: unknown;
}

/** A loop may check a million things, and the answer has to stay small. */
const MOST_PASSES = 1_000;
const MOST_FAILURES = 100;

/** The `assertions` of a run. */
export class Checks {
  readonly list: Assertion[] = [];
  readonly #thrown = new Set<unknown>();
  #failures = 0;

  hasRoomFor(failure: Failure | undefined): boolean {
    return failure !== undefined || this.list.length - this.#failures < MOST_PASSES;
  }

  record(name: string, failure: Failure | undefined): void {
    if (!failure) {
      if (this.hasRoomFor(failure)) append(this.list, { name: clipped(name), passed: true });
      return;
    }
    setAdd(this.#thrown, failure.thrown);
    if (this.#failures === MOST_FAILURES) return;
    this.#failures++;
    append(this.list, { name: clipped(name), passed: false, message: messageOf(failure) });
  }

  accountsFor(thrown: unknown): boolean {
    return setHas(this.#thrown, thrown);
  }
}

export function messageOf({ thrown }: Failure): string {
  try {
    const { name, message } = (isObject(thrown) ? thrown : {}) as Partial<Error>;
    return clipped(name === "AssertionError" ? message : thrown);
  } catch {
    return "A value was thrown that cannot be shown.";
  }
}
