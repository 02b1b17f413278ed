import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { run } from "./support.js";

const IN_BOTH = [
  ["console.Log(1)", /mean 'log'/],
  ["Console.log(1)", /mean 'console'/],
  ["console.println(1)", /console\.log/],
  ["Math.Floor(1.5)", /mean 'floor'/],
  ["Math.PI()", /leave out the brackets/],
  ["const a = [1]; a.length()", /no brackets/],
  ["new Set().size()", /no brackets/],
  ["class A { get area() { return 1 } } new A().area()", /leave out the brackets/],
  ["class A { speak() {} } new A().Speak()", /mean 'speak'/],
  ['"a".touppercase()', /mean 'toUpperCase'/],
  ["[1].foreach(console.log)", /mean 'forEach'/],
  ["[].append(1)", /push/],
  ['"a".strip()', /trim/],
  ['"ab".reverse()', /method of Array/],
  ["const a = [1]; a(0)", /Index with/],
  ["len([])", /\.length/],
  ["sqrt(4)", /Math\.sqrt/],
  ["let x = True", /mean 'true'/],
  ["Map()", /new before/],
  ["if (1) {\n} elseif (2) {\n}", /else if/],
  ["if (1) {}\nelif (2)\n{}\nelse {}", /else if/],
  ["if (0) {}\nelseif (2)\n{}", /else if/],
  ["def f():\n  return 1", /function f\(/],
  ["func add(a, b) {}", /function add\(/],
  ["int x = 1;", /let x/],
  ["String[] names = [];", /let names/],
  ["for (int i = 0; i < 3; i++) {}", /let i/],
  ["int twice(int n) { return 2 * n; }", /function twice/],
  ["function twice(int n) {}", /\bn\b/],
  ["for i in range(3):\n  print(i)", /let i = 0/],
  ["for (int n : list) {}", /of list/],
  ["if (1 and 2) {}", /&&/],
  ["if (not true) {}", /! for not/],
  ["if x > 1:\n  x = 1", /brackets/],
  ["If (1) { }", /lower case: write if/],
  ["Let x = 1", /lower case: write let/],
  ["# a comment", /\/\//],
  ["#include <stdio.h>", /C or C\+\+/],
  ["public class Main {}", /Java/],
  ['print "a"', /console\.log/],
  ['console.log(f"{1}")', /backticks/],
  ["try {} catch (Exception e) {}", /catch \(error\)/],
  ["[1].map(x -> x)", /arrow/],
];

for (const [language, own] of Object.entries({
  javascript: [["@sealed\nclass A {}", /typescript/]],
  typescript: [["int x", /let x: number/]],
})) {
  describe(`hints in ${language}`, () => {
    for (const [code, hint] of [...IN_BOTH, ...own]) {
      it(JSON.stringify(code), async () =>
        assert.match((await run(code, { language })).error.hint ?? "", hint),
      );
    }

    it("does not take the words of a string or a comment for code", async () => {
      const { error } = await run('let a = "int x and y" + * 2; // elif not', { language });
      assert.deepEqual([error.type, error.hint], ["SyntaxError", undefined]);
    });
  });
}
