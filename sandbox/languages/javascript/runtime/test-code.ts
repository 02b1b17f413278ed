/** Test code. It has an `assert` and a `node:test` of its own, made before the program could touch anything. */
import type { Unit } from "../unit.ts";
import { Checks } from "./checks.ts";
import { hasPendingTimers } from "./event-loop.ts";
import { type Loaded, register } from "./modules.ts";
import { createAssert } from "./node/assert.ts";
import { TestRunner } from "./node/test.ts";
import { freeze } from "./originals.ts";
import { load, settle } from "./program.ts";
import { run } from "./run.ts";
import { locate } from "./stack.ts";

/** Gives the function that runs the test code against the loaded program. */
export function prepareTest(unit: Unit): (program: Loaded) => void {
  // With its own `then`, a program could have the test code skip whatever it awaits.
  freeze(Promise.prototype);
  const checks = new Checks();
  const assert = createAssert((method, failure) => {
    if (runner.claim(failure) || !checks.hasRoomFor(failure)) return;
    const { line } = locate();
    checks.record(`assert.${method}${line === null ? "" : ` on line ${line}`}`, failure);
  });
  const runner = new TestRunner(assert, (name, failure) => checks.record(name, failure));
  // A function that the test code calls can reach its arguments through `caller`.
  for (const tool of [assert, assert.strict, runner.module]) freeze(tool);
  /** The test code's top level, and the promises that it has started. */
  let unfinished = 1;

  function expect(value: unknown): void {
    unfinished++;
    settle(value, () => unfinished--);
  }

  run.examiner = {
    absorbs: (thrown) => runner.absorb(thrown),
    accountsFor: (thrown) => checks.accountsFor(thrown),
    report() {
      const isFinished = unfinished === 0 && runner.isIdle && !hasPendingTimers();
      return isFinished ? { assertions: checks.list } : { assertions: checks.list, exitedEarly: true };
    },
  };

  return (program) => {
    const test = register(unit, { isMain: true });
    test.linkage.names = freeze(program.linkage.names as object);
    test.linkage.expect = expect;
    test.substitutes = (name) =>
      name === "assert"
        ? assert
        : name === "assert/strict"
          ? assert.strict
          : name === "test"
            ? runner.module
            : undefined;
    load(test, () => {
      expect(test.returned ?? test.completion);
      unfinished--;
    });
  };
}
