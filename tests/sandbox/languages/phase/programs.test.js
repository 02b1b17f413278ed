import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { it } from "node:test";
import { startApp } from "../../../support/service.js";

const { run } = await startApp();

const PROGRAMS = [
  ["a loop variable is a copy", "let g [[1]]\nfor (r g):\n  push 2 r\nprn g", "[[1]]\n"],
  [
    "a list literal holds copies",
    "let a [1]\nlet b [a a]\npush 2 (get 0 b)\nprn [a b]",
    "[[1] [[1 2] [1]]]\n",
  ],
  [
    "a result that is let is a copy",
    "def (same x):\n  return x\nlet a []\nlet b (same a)\npush 1 b\nprn a",
    "[]\n",
  ],
  [
    "a function starts with the builtin it hides",
    "def (f):\n  let len (len 'abc')\n  return len\nprn f\nprn (len [])",
    "3\n0\n",
  ],
  [
    "a name can turn from value to function",
    "let f 1\nfor (i [1 2]):\n  prn f\n  def (f):\n    return 2",
    "1\n2\n",
  ],
  [
    "a helper sees later changes",
    "def (f):\n  def (g):\n    return n\n  let n 1\n  prn g\n  inc n\n  prn g\nf",
    "1\n2\n",
  ],
  [
    "counting crosses 2^53",
    "for (i (seq 9007199254740991 9007199254740994)):\n  prn i",
    "9007199254740991\n9007199254740992\n9007199254740993\n",
  ],
  [
    "a hidden seq is not counted over",
    "def (seq a b):\n  return [b a]\nfor (i (seq 1 2)):\n  prn i",
    "2\n1\n",
  ],
  ["strings in lists are escaped", "prn ['it\\'s' 'a\\nb']", "['it\\'s' 'a\\nb']\n"],
  [
    "text that looks like JavaScript stays text",
    "let a*/b;x\\u0041$ '\"`${1}*/\\\\'\nprn a*/b;x\\u0041$",
    '"`${1}*/\\\n',
  ],
  ["a block comment may be indented", "if (T):\n  ###\n  (\n  ###\n  prn 1", "1\n"],
  ["no-break spaces indent", "if (T):\n\u00a0\u00a0prn\u00a01", "1\n"],
  ["lists with None order by length", "prn (sort [[None 1] [None]])", "[[None] [None 1]]\n"],
  ["int reads as Python does", "prn [(int '+1_000') (int '-0') (int '0012')]", "[1000 0 12]\n"],
];

for (const [name, code, stdout] of PROGRAMS) {
  it(name, async () => {
    const result = await run({ code });
    assert.deepEqual([result.error, result.stdout], [null, stdout]);
  });
}

it("measures input by code point, and ignores its byte-order mark", async () => {
  const { stdout } = await run({ code: "let s input\nprn [(len s) (last s) input]", stdin: "\uFEFFa😀\rb" });
  assert.equal(stdout, "[2 '😀' 'b']\n");
});

it("draws the same numbers from the same seed, within both bounds", async () => {
  const code = "let xs []\nfor (i (seq 0 200)):\n  push (rand -1 2) xs\nreturn xs";
  const drawn = await run({ code });
  assert.deepEqual(new Set(drawn.returnValue), new Set([-1, 0, 1, 2]));
  assert.deepEqual((await run({ code, seed: drawn.seed })).returnValue, drawn.returnValue);
  assert.notDeepEqual((await run({ code, seed: drawn.seed + 1 })).returnValue, drawn.returnValue);
});

it("takes a source of the largest size, and nesting of the greatest depth", async () => {
  const long = await run({
    code: `let x 0\n${"let x (+ x 1)\n".repeat(74_000)}return x`,
    limits: { timeMs: 30_000 },
  });
  assert.equal(long.returnValue, 74_000);
  const deep = await run({
    code: `def (f x):\n return ${"(+ 1 ".repeat(499)}x${")".repeat(499)}\nreturn f 1`,
  });
  assert.equal(deep.returnValue, 500);
});

it("prints what the tutorial's comments say it prints", async () => {
  const code = readFileSync("examples/phase/tutorial.phs", "utf8");
  const promised = [...code.matchAll(/# prints (.*)/g)].flatMap(([, lines]) => lines.split(", then "));
  const { stdout, error } = await run({ code });
  assert.deepEqual([error, stdout], [null, `${promised.join("\n")}\n`]);
});
