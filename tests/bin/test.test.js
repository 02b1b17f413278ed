import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { fileURLToPath } from "node:url";
import { folderWith, phasebox } from "../support/command.js";

const EXAMPLE = fileURLToPath(new URL("../../examples/phel", import.meta.url));

describe("phasebox test", { concurrency: 2 }, () => {
  it("runs the example's tests against the sources beside them", async () => {
    const { stdout, code } = await phasebox(["test", "tests"], { cwd: EXAMPLE });
    assert.deepEqual([stdout, code], ["....\n\n\n\nPassed: 4\nFailed: 0\nError: 0\nTotal: 4\n", 0]);
  });

  it("goes on past failures and exceptions, in files however they were saved", async () => {
    const cwd = folderWith({
      "a.phel": "(deftest one (/ 1 0))\n(deftest two (is (= 1 2)))",
      "deep/b.PHEL": Buffer.from("\ufeff(deftest one\r\n (is true))", "utf16le"),
      "vendor/c.phel": "(deftest theirs (is false))",
    });
    const { stdout, code } = await phasebox(["test", "."], { cwd });
    assert.match(stdout, /^EF\.\n.*Error in 'Division by zero'.*Failure \(a\.phel:2\).*Total: 3\n$/s);
    assert.equal(code, 1);
  });

  it("picks tests by name, and fails when that leaves none", async () => {
    const some = await phasebox(["test", ".", "--filter", "ranks", "--testdox"], { cwd: EXAMPLE });
    assert.match(some.stdout, /✔ ranks-words: ties go by the alphabet.*Total: 2/s);
    const none = await phasebox(["test", ".", "--filter", 'x")'], { cwd: EXAMPLE });
    assert.deepEqual([none.stderr, none.code], ["No assertion was made.\n", 1]);
  });

  it("shows where a test file is wrong", async () => {
    const { stderr, code } = await phasebox(["test", "t"], {
      cwd: folderWith({ "t/a.phel": "(deftest a\n (iss 1))" }),
    });
    assert.match(stderr, /^t\/a\.phel:2:3: NameError: .*Did you mean 'is'\?\n {2}2 \| {2}\(iss 1\)\)/);
    assert.equal(code, 1);
  });

  it("refuses a folder without tests", async () => {
    const { stderr, code } = await phasebox(["test", "src"], { cwd: EXAMPLE });
    assert.deepEqual([stderr, code], ["phasebox: There is no .phel file with a deftest in src\n", 2]);
  });
});
