/** `node:test` as a program's own tests get it: they print a report, and a failure sets the exit code. */
import { STDOUT } from "../../../../guest/output.ts";
import { Checks, messageOf } from "../checks.ts";
import { printLine } from "../console.ts";
import { run } from "../run.ts";
import { sharedAssert } from "./assert.ts";
import { TestRunner } from "./test.ts";

let runner: TestRunner | undefined;

export function sharedTest(): unknown {
  runner ??= startRunner();
  return runner.module;
}

function startRunner(): TestRunner {
  const checks = new Checks();
  // Under a call or test code, the program's own tests have no say in the result.
  const isGraded = run.examiner !== undefined;
  let passed = 0;
  let failed = 0;

  const started = new TestRunner(
    sharedAssert(),
    (name, failure) => {
      checks.record(name, failure);
      if (failure) failed++;
      else passed++;
      if (isGraded) return;
      if (failure) run.exitCode = 1;
      printLine(
        STDOUT,
        failure
          ? `✖ ${name}\n${messageOf(failure)
              .trimEnd()
              .replace(/^(?=.)/gm, "  ")}`
          : `✔ ${name}`,
      );
    },
    () => {
      if (!isGraded) printLine(STDOUT, `ℹ tests ${passed + failed}\nℹ pass ${passed}\nℹ fail ${failed}`);
    },
  );

  run.examiner ??= {
    absorbs: (thrown) => started.absorb(thrown),
    accountsFor: () => false,
    report() {
      if (!started.isIdle) {
        checks.record("unfinished tests", { thrown: "The program ended before its tests did." });
        run.exitCode ||= 1;
      }
      return { assertions: checks.list };
    },
  };
  return started;
}
