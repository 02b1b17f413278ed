import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { it } from "node:test";
import { fileURLToPath } from "node:url";
import { folderWith } from "../../../support/command.js";
import { run, testRuns } from "./support.js";

const TSC = fileURLToPath(new URL("bin/tsc", import.meta.resolve("typescript/package.json")));

for (const [style, flags] of [
  ["standard", []],
  ["experimental", ["--experimentalDecorators", "--useDefineForClassFields", "false"]],
]) {
  it(`runs ${style} decorators as tsc and Node do`, async () => {
    const code = readFileSync(new URL(`fixtures/${style}.ts`, import.meta.url), "utf8");
    const options = { cwd: folderWith({ "main.mts": code }), encoding: "utf8" };
    execFileSync(process.execPath, [TSC, "--noCheck", "--target", "es2022", ...flags, "main.mts"], options);
    const { stdout, stderr } = await run(code, { language: "typescript" });
    assert.equal(stdout, execFileSync(process.execPath, ["main.mjs"], options), stderr);
  });
}

const COUNT = "console.log(arguments.length)";
const using = (definition, use = "@mark") => `${definition}\nclass A { ${use} method() {} }`;
const IMPORTING = using('import { mark } from "./mark";');
const STANDARD = { status: "ok", stdout: "2\n" };
const EXPERIMENTAL = { status: "ok", stdout: "3\n" };
const GUESSED = { ...EXPERIMENTAL, warnings: [/experimentalDecorators/] };

testRuns(
  "the kind of decorator",
  [
    ["is standard by default", using(`function mark() { ${COUNT} }`), STANDARD],
    ["follows two parameters", using(`function mark(m: Map<1, 2>, c: any) { ${COUNT} }`), STANDARD],
    ["follows three parameters", using(`function mark(a, b, c) { ${COUNT} }`), GUESSED],
    ["follows a key", using(`function mark(a: any, b: string) { ${COUNT} }`), GUESSED],
    [
      "follows a decorated parameter",
      `function mark() { ${COUNT} }\nclass A { method(@mark x) {} }`,
      GUESSED,
    ],
    [
      "does not follow an at sign in a string or a pattern",
      using(`function mark() { ${COUNT} }\nconst handles = "Ann, @ann".match(/(@\\w+)/);`),
      { ...STANDARD, warnings: [] },
    ],
    [
      "looks inside a factory",
      using(`const mark = (a, b, c) => function (value, context) { ${COUNT} }`, "@mark()"),
      STANDARD,
    ],
    [
      "follows a comment",
      using(`// @experimentalDecorators: true\nfunction mark() { ${COUNT} }`),
      EXPERIMENTAL,
    ],
    [
      "follows an imported definition",
      IMPORTING,
      GUESSED,
      { files: { "mark.ts": `export function mark(a, b, c) { ${COUNT} }` } },
    ],
    [
      "follows tsconfig.json",
      using(`function mark(a, b) { ${COUNT} }`),
      EXPERIMENTAL,
      { files: { "tsconfig.json": '{ "compilerOptions": { "experimentalDecorators": true } }' } },
    ],
  ],
  { language: "typescript" },
);

const failedAt = (line, more) => ({ status: "runtime_error", error: { line, ...more } });

testRuns(
  "decorated code",
  [
    [
      "may have only an accessor",
      "class A { accessor x: number = 1 }\nnew A().x",
      { status: "ok", returnText: "1" },
    ],
    [
      "may return at the top level",
      "@((a: any) => a) class A {}\nreturn 4",
      { status: "ok", returnText: "4" },
    ],
    [
      "may have one only on a private method",
      `function mark() { ${COUNT} }\nclass A { @mark #hidden() {} }`,
      STANDARD,
    ],
    ...["(m: any, c: any)", "(t: any, k: string, d: any)"].flatMap((parameters) => [
      [
        `fails in a method, with ${parameters}`,
        `function mark${parameters} {}\nclass A {\n  @mark\n  go(n: any): void {\n    n.a.b;\n  }\n}\nnew A().go(1);`,
        failedAt(5, { column: 9, trace: [{ line: 5 }, { line: 8 }] }),
      ],
      [
        `fails in a decorator, with ${parameters}`,
        `function mark${parameters} {\n  throw new Error("no");\n}\nclass A {\n  @mark go() {}\n}`,
        failedAt(2, { column: 9 }),
      ],
      [
        `names a decorator that is missing, with ${parameters}`,
        `function mark${parameters} {}\nclass A {\n  @mark a() {}\n  @mork b() {}\n}`,
        failedAt(4, { column: 4 }),
      ],
    ]),
    [
      "fails at the decorator that gives a wrong value",
      "const mark = (m: any, c: any) => 5;\n\nclass A {\n  @mark go() {}\n}",
      failedAt(4),
    ],
    ["has its syntax errors in place", "class A {\n  @mark go( {}\n}", { status: "compile_error" }],
    [
      "fits a small memory limit",
      using("function mark() {}"),
      { status: "ok" },
      { limits: { memoryMb: 16 } },
    ],
  ],
  { language: "typescript" },
);
