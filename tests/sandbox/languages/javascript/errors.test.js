import assert from "node:assert/strict";
import { it } from "node:test";
import { run, testRuns } from "./support.js";

const refused = (line, column, message) => ({
  status: "compile_error",
  stdout: "",
  error: { type: "SyntaxError", line, column, message },
});
const failed = (error, rest) => ({ status: "runtime_error", exitCode: 1, error, ...rest });
const TYPESCRIPT = { language: "typescript" };
const TOO_DEEP = { status: "compile_error", error: { message: /nested too deeply/ } };
const nested = (depth) => `${"[".repeat(depth)}${"]".repeat(depth)}.length`;

testRuns("compile errors", [
  ["a stray token", "console.log(1)\r\nlet a = = 2", refused(2, 9, "Unexpected token '='.")],
  [
    "an unclosed brace",
    "if (1) {\n  console.log(1)\n",
    refused(2, 17, /end of input.*\{ that is never closed/),
  ],
  ["curly quotes", "console.log(“a”)", refused(1, 13, /straight quotes/)],
  ["await in a plain function", "function f() {\n  await g();\n}", refused(2, 9, /marked async/)],
  ["types in JavaScript", "let n: number = 1", refused(1, 6, /"typescript"/)],
  ["a fault after an import", 'import fs from "fs";\nlet a, a;', refused(2, 8, /already been declared/)],
  [
    "TypeScript, after tabs and wide characters",
    "\n\tlet é = '🐸'; let n: = 1",
    refused(2, 23, /Unexpected token `=`/),
    TYPESCRIPT,
  ],
  [
    "TypeScript that is bad JavaScript",
    "type A = 1;\n\nlet a: A; let a;",
    refused(3, 15, /already been declared/),
    TYPESCRIPT,
  ],
  ...["javascript", "typescript"].flatMap((language) => [
    [`${language} nested to the limit`, nested(500), { returnValue: 1 }, { language }],
    [`${language} nested past it`, nested(501), TOO_DEEP, { language }],
    [`${language} nested without brackets`, `${"!".repeat(200_000)}1`, TOO_DEEP, { language }],
  ]),
]);

it("compiles TypeScript again after sources that overflow its compiler's stack", async () => {
  for (const code of ["(".repeat(100_000), `let a: ${"A<".repeat(100_000)}`, "[".repeat(100_000)]) {
    for (const { status } of await Promise.all([run(code, TYPESCRIPT), run(code, TYPESCRIPT)]))
      assert.equal(status, "compile_error");
  }
  assert.equal((await run("<number>1 + 1", TYPESCRIPT)).returnValue, 2);
});

testRuns("runtime errors", [
  [
    "have a place, a trace and Node's stderr",
    "function outer() { for (;;) inner([]); }\nconst inner = (list) => list[0].name;\nouter();",
    failed(
      {
        type: "TypeError",
        line: 2,
        column: 33,
        hint: /before the dot/,
        trace: [
          { function: "inner", line: 2 },
          { function: "outer", line: 1 },
          { function: "<program>", line: 3 },
        ],
      },
      {
        stderr:
          /^\/box\/main.js:2\nconst inner.*\n {32}\^\n\nTypeError: Cannot read .*\n {4}at inner \(\/box\/main.js:2:33\)\n/,
      },
    ),
  ],
  [
    "in TypeScript",
    "enum E {\n  A\n}\nconst f = (a: any, b: E): void => a.b.c;\nf({}, E.A)",
    failed({ line: 4, column: 39 }),
    TYPESCRIPT,
  ],
  [
    "in another file",
    "require('./a b')",
    failed({ file: "a b.js", line: 2, column: 6 }),
    { files: { "a b.js": "\nnull.x" } },
  ],
  [
    "in another file's syntax",
    "import './lib.js'",
    failed({ type: "SyntaxError", file: "lib.js", line: 2 }),
    { files: { "lib.js": "\nlet 1" } },
  ],
  [
    "of a missing export",
    "\nimport { b } from './lib.js'",
    failed({ type: "SyntaxError", line: 2, message: /named 'b'/ }),
    { files: { "lib.js": "export let a" } },
  ],
  ["of a missing module", "\nimport net from 'node:net'", failed({ line: 2, message: /'node:net'/ })],
  [
    "of a misspelt name",
    "let total = 1; console.log(totl)",
    failed({ type: "ReferenceError", hint: "Did you mean 'total'?" }),
  ],
  ["of prompt", "prompt()", failed({ hint: /readFileSync\(0/ })],
  [
    "of endless recursion",
    "const f = () => f(); f()",
    failed({ type: "RangeError", hint: /base case/, line: 1 }),
  ],
  ["of a negative length, which is no lack of memory", "new Array(-1)", failed({ type: "RangeError" })],
  [
    "of a class of the program's own",
    "class Oops extends Error {}\nthrow new Oops('no')",
    failed({ type: "Oops", message: "no", line: 2 }),
  ],
  ["of a thrown string", "\n  throw 'text'", failed({ message: "text", line: 2, column: 3 })],
  [
    "of a rejection",
    "async function f() {\n  await 0; null.x }\nf(); let a",
    failed({ type: "TypeError", line: 2 }),
  ],
  ["of a rejected value", "Promise.reject(5); 0", failed({ message: /reason "5"/ })],
  [
    "of a rejected object, with nothing of the host's",
    "Promise.reject({ message: 'm' }); 0",
    failed({ message: "m" }, { stderr: /^(?!.*(?:isolated|worker))/s }),
  ],
  ["do not become output limits", "null.x", failed({ type: "TypeError" }), { limits: { outputBytes: 10 } }],
]);

const TAMPERING = `
  const { ownKeys, set } = Reflect, junk = () => junk;
  const targets = [Array, String, Object, Function, RegExp, Map, Set, WeakMap, Promise, Number, Error].flatMap((type) => [type, type.prototype]);
  const slots = [...targets, JSON, Math, Reflect].flatMap((target) => ownKeys(target).map((key) => ({ target, key })));
  for (let index = 0; index < slots.length; index++) try { set(slots[index].target, slots[index].key, junk); } catch {}
  ({}).__proto__;`;

testRuns("a program that wrecks its builtins still gets a verdict", [
  [
    "when it prints",
    `${TAMPERING} console.log("ž", 1); return 2`,
    { status: "ok", stdout: "ž 1\n", returnValue: 2 },
  ],
  ["when it throws", `${TAMPERING} null.x`, failed({ message: /./ })],
  [
    "when it rejects",
    `const reject = async () => null.x; ${TAMPERING} reject(); 0`,
    failed({ message: /./ }),
  ],
  ["when it spins", `${TAMPERING} for (;;);`, { status: "step_limit" }, { limits: { steps: 1e5 } }],
  [
    "when it floods",
    `${TAMPERING} for (;;) console.log("x")`,
    { status: "output_limit", stdout: "x\nx" },
    { limits: { outputBytes: 3 } },
  ],
  [
    "when it pollutes",
    "for (const key of ['get', 'waitMs', 'file', 'hint', 'items', 'value']) Object.prototype[key] = () => {}; throw Error('a')",
    failed({ message: /./ }),
  ],
  [
    "when its error fights back",
    "throw new Proxy({}, { get() { throw 1 }, getPrototypeOf() { throw 2 } })",
    failed({ message: /cannot be shown/ }),
  ],
  [
    "when its error's parts are functions",
    "throw Object.assign(Error(), { name: Symbol, message: Array })",
    failed({ type: /Symbol/ }),
  ],
  [
    "when it exits with a full stack",
    "(function f() { try { f() } catch { process.exit(3) } })()",
    { exitCode: 3 },
  ],
  ["when its exit listener throws", "process.on('exit', () => null.x)", failed({ type: "TypeError" })],
]);
