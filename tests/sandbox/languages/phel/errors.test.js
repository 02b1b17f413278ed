import { describe } from "node:test";
import { testPrograms } from "./support.js";

const compileError = (error) => ({ status: "compile_error", error });
const runtimeError = (error) => ({ status: "runtime_error", error });

describe("an error points at the source", () => {
  testPrograms([
    [
      "with the calls that led to it",
      "(defn inner [x]\n  (/ 1 x))\n(defn outer []\n  (map inner [0]))\n(outer)",
      runtimeError({
        type: "DivisionByZeroError",
        line: 2,
        column: 3,
        trace: [
          { function: "inner", line: 2 },
          { function: "outer", line: 4 },
          { function: "<program>", line: 5 },
        ],
      }),
    ],
    [
      "at the step of a threading macro",
      "(->> [1 -1]\n     (map inc)\n     (reduce /))",
      runtimeError({ line: 3, column: 6 }),
    ],
    [
      "at the call of a macro whose own code fails",
      "(defmacro m [x] `(/ ,x 0))\n\n  (m 1)",
      runtimeError({ line: 3, column: 3 }),
    ],
    [
      "at a macro's argument",
      "(defmacro m [x] `(do ,x))\n(m\n  (inc nil))",
      runtimeError({ line: 3, column: 3, hint: /missing key/ }),
    ],
    [
      "at the throw, not where the exception was made",
      '(defexception Oops)\n(def e (Oops "no"))\n(throw e)',
      runtimeError({ type: "user\\Oops", message: "no", line: 3 }),
    ],
    [
      "at the first throw of an exception that is thrown again",
      "(try\n (/ 1 0)\n (catch \\Error e (throw e)))",
      runtimeError({ line: 2 }),
    ],
    [
      "at the caller that gives too few arguments",
      "(defn f [a b] a)\n(apply f [1])",
      runtimeError({ type: "ArgumentCountError", line: 2 }),
    ],
    [
      "at the bracket that is never closed",
      "(println 1)\n(defn f [x]\n  (inc x)",
      { stdout: "1\n", ...compileError({ line: 2, column: 1, hint: "Add the missing )." }) },
    ],
    ["at the bracket that does not match", "(let [a 1)", compileError({ column: 10, hint: /column 6/ })],
    [
      "at the loop that ran out of steps",
      "\n\n(loop [] (recur))",
      { status: "step_limit", error: { line: 3 } },
      { limits: { steps: 1_000 } },
    ],
    [
      "at a recursion without end",
      "(defn f [n]\n  (inc (f n)))\n(try (f 1) (catch \\Throwable e 0))",
      runtimeError({ type: "RecursionError", line: 2 }),
    ],
    [
      "at a macro that expands without end",
      "(defmacro m [] `(do (m)))\n(m)",
      compileError({ line: 2, hint: /expands to itself/ }),
    ],
    ["at nesting past the limit", "[".repeat(600), compileError({ message: /more than 500 deep/ })],
    ["at an exit with a code", "\n(php/exit 3)", { exitCode: 3, error: { line: 2 } }],
  ]);
});

describe("an unknown name gets a hint", () => {
  testPrograms(
    [
      ["a slip of the fingers", "(prinln 1)", /Did you mean 'println'/],
      ["a misspelt local", "(let [total 1] totl)", /Did you mean 'total'/],
      ["a definition further down", "(defn a [] (b)) (defn b [] 1)", /\(declare b\)/],
      ["a habit from another language", "(len [1])", /'count'/],
      ["a missing require", '(s/join "," [])', /\(:require phel\\str :as s\)/],
      ["a missing refer", '(upper-case "a")', /:refer \[upper-case\]/],
      ["a PHP function without its prefix", '(strlen "a")', /php\/strlen/],
      ["a misspelt PHP function", '(php/strlne "a")', /Did you mean strlen/],
      ["a special form as a value", "(map apply [])", /special form/],
      ["a name that is defined twice", "(def a 1) (def a 2)", /"repl": true/],
    ].map(([title, code, hint]) => [title, code, { error: { hint } }]),
  );
});

describe("a limit", () => {
  const limits = { steps: 10_000, outputBytes: 100, memoryMb: 16 };
  testPrograms([
    [
      "runs no finally",
      '(try (loop [] (recur)) (finally (print "ran")))',
      { status: "step_limit", stdout: "" },
      { limits },
    ],
    [
      "is not an error of the assertion",
      "(phel\\test/is (loop [] (recur)))",
      { status: "step_limit", stdout: "" },
      { limits },
    ],
    ["stops the library's own loops", "(some neg? (iterate inc 0))", { status: "step_limit" }, { limits }],
    [
      "stops a vector that could never fit",
      "(repeat 100000000 0)",
      { status: "memory_limit" },
      { limits: { memoryMb: 16 } },
    ],
    [
      "holds for buffered output",
      '(php/ob_start) (print (php/str_repeat "x" 200))',
      { status: "output_limit" },
      { limits },
    ],
    ["holds for the return value", "(into [] (range 100))", { status: "output_limit" }, { limits }],
  ]);
});

describe("no JavaScript property can be reached", () => {
  testPrograms([
    [
      "as a property",
      "(map |(php/-> $ constructor) [inc [1] (php/new \\stdClass) (php/new \\Exception)])",
      "@[nil nil nil nil]",
    ],
    [
      "as a method",
      "(php/-> (php/new \\Exception) (toString))",
      runtimeError({ message: /undefined method/ }),
    ],
    ["as a global name", "(constructor)", compileError({ type: "NameError" })],
    ["as a PHP form", "(php/__proto__)", runtimeError({ message: /undefined function/ })],
  ]);
});
