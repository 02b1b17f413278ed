import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { assertMatches } from "../../../support/cases.js";
import { startApp } from "../../../support/service.js";

const { run } = await startApp();

function testErrors(status, rows) {
  for (const [code, type, line, column, message] of rows) {
    it(JSON.stringify(code), async () => {
      assertMatches(await run({ code }), { status, error: { type, line, column, message } });
    });
  }
}

describe("mistakes found before anything runs", () => {
  testErrors("compile_error", [
    ["let xs [1, 2]", "SyntaxError", 1, 10, /no commas.*spaces/],
    ['prn "hi"', "SyntaxError", 1, 5, /single quotes/],
    ["prn ‘hi’", "SyntaxError", 1, 5, /curly quote/],
    ["prn '😀' 1.5", "SyntaxError", 1, 9, /whole numbers/],
    ["x = 1", "SyntaxError", 1, 3, /let x 1/],
    ["if (x == 1):\n  prn 1", "SyntaxError", 1, 7, /eq x 1/],
    ["if (< x 1):\n  prn 1", "SyntaxError", 1, 5, /min/],
    ["prn + 1 2", "SyntaxError", 1, 5, /prn \(\+ 1 2\)/],
    ["let n len xs", "SyntaxError", 1, 7, /parentheses/],
    ["prn (1 + 2)", "SyntaxError", 1, 8, /comes first/],
    ["prn", "SyntaxError", 1, 4, /needs a value/],
    ["if (T):\n  prn 1\nelif (F):\n  prn 2", "SyntaxError", 3, 1, /no elif/],
    ["if (T)\n  prn 1", "SyntaxError", 1, 7, /missing its colon/],
    ["if T:\n  prn 1", "SyntaxError", 1, 4, /parentheses/],
    ["if (T): prn 1", "SyntaxError", 1, 9, /next line/],
    ["def f(x):\n  prn 1", "SyntaxError", 1, 5, /def \(double x\):/],
    ["for (x in [1]):\n  prn x", "SyntaxError", 1, 8, /no "in"/],
    ["def (f a a):\n  prn 1", "SyntaxError", 1, 10, /Two parameters/],
    ["let T 1", "SyntaxError", 1, 5, /reserved/],
    ["prn (+ 1 2))", "SyntaxError", 1, 12, /closes nothing/],
    ["prn [1 (+ 1 2]", "SyntaxError", 1, 14, /Close the \(/],
    ["prn (and T)", "SyntaxError", 1, 6, /two or more/],
    ["prn 1\n###\nprn 2", "SyntaxError", 2, 1, /never closed/],
    ["if (T):\nprn 1", "IndentationError", 2, 1, /no lines under it/],
    ["if (T):\n  # nothing\n", "IndentationError", 1, 1, /no lines under it/],
  ]);
});

describe("mistakes found while running", () => {
  testErrors("runtime_error", [
    ["let total 1\nprn totla", "NameError", 2, 5, /Did you mean 'total'/],
    ["prn (lne [])", "NameError", 1, 6, /Did you mean 'len'/],
    ["print 'a'", "NameError", 1, 1, /prn/],
    ["prn True", "NameError", 1, 5, /written T/],
    ["while (T):\n  break", "NameError", 2, 3, /return/],
    ["prn x\nlet x 1", "NameError", 1, 5, /has not run yet/],
    ["def (f):\n  let y 1\nf\nprn y", "NameError", 4, 5, /inside the function 'f'/],
    ["inc n", "NameError", 1, 5, /'n'/],
    ["for (i [1 2]):\n  for (i [3]):\n    prn i\n  prn i", "NameError", 4, 7, /loop has ended/],
    ["let x 1\nwhile (T):\n  prn x\n  for (x [1]):\n    prn 0", "NameError", 3, 7, /'x'/],
    ["if (F):\n  let x 1\nprn x", "NameError", 3, 5, /'x'/],
    ["prn (+ 'a' 1)", "TypeError", 1, 6, /str number/],
    ["prn (get [1] 0)", "TypeError", 1, 6, /index comes first/],
    ["prn (max 1 2)", "TypeError", 1, 6, /in a list/],
    ["let sum 0\nprn (sum [1])", "TypeError", 2, 6, /hides the builtin/],
    ["for (i 5):\n  prn i", "TypeError", 1, 8, /seq 0 n/],
    ["for (i [1]):\n  prn (+ 1 (mod i 0))", "ZeroDivisionError", 2, 13, /zero/],
    ["prn '\u2028'\nprn (get -3 'ab')", "IndexError", 2, 6, /0 to 1/],
    ["prn (min [])", "ValueError", 1, 6, /at least one/],
    ["rand 2 1", "ValueError", 1, 1, /lower bound/],
    ["def (f):\n  f\nf", "RecursionError", 2, 3, /10000/],
  ]);
});

it("traces the calls in progress, innermost first", async () => {
  const { error } = await run({ code: "def (inner):\n  pop []\ndef (outer):\n  prn 1\n  inner\nouter" });
  assert.deepEqual(error.trace, [
    { function: "inner", line: 2 },
    { function: "outer", line: 5 },
    { function: "<program>", line: 6 },
  ]);
});

it("says where a program was when its steps ran out", async () => {
  const { error } = await run({ code: "let x 0\nwhile (T):\n    inc x", limits: { steps: 101 } });
  assertMatches(error, { type: "StepLimit", line: 3, column: 5 });
});
