/** Faults that users of other judges have reported, each of which must not happen on `/run`. */
import assert from "node:assert/strict";
import { it } from "node:test";
import { assertMatches, readCases } from "../support/cases.js";
import { startApp } from "../support/service.js";

const { http, run } = await startApp();

const javascript = (code, rest) => run({ language: "javascript", code, ...rest });

async function check(code, expected, rest) {
  assertMatches(await javascript(code, rest), expected);
}

it("delivers lines that end in CRLF, and a last line that does not end (DMOJ/judge-server#228)", () =>
  check(
    'require("readline").createInterface({input:process.stdin}).on("line",l=>console.log(l.length))',
    { stdout: "2\n3\n" },
    { stdin: "ab\r\ncde" },
  ));

it("runs a source that starts with a byte order mark (MikeMirzayanov/testlib#81)", async () => {
  for (const [language, code] of Object.entries({
    javascript: "console.log(7)",
    typescript: "console.log(7)",
    phase: "prn 7",
  })) {
    await check(`\uFEFF${code}`, { status: "ok", stdout: "7\n" }, { language });
  }
});

it("returns modest output whole (engineer-man/piston#301)", async () => {
  const { status, stdout } = await javascript("for(let i=0;i<1e5;i++)console.log(i)");
  assert.equal(status, "ok");
  assert.equal(stdout, Array.from({ length: 1e5 }, (_, index) => `${index}\n`).join(""));
});

it("keeps what was printed before a timeout (engineer-man/piston#180)", () =>
  check(
    'console.log("start");for(;;);',
    { status: "time_limit", stdout: "start\n" },
    { limits: { timeMs: 200, steps: 2e10 } },
  ));

it("reads stdin in every usual way, and says what to use for prompt (engineer-man/piston#670)", async () => {
  const add = 'const add=t=>console.log(t.trim().split(" ").reduce((a,b)=>a+ +b,0));';
  const lines = 'require("readline").createInterface({input:process.stdin})';
  for (const reading of [
    'add(require("fs").readFileSync(0,"utf8"))',
    `${lines}.on("line",add)`,
    `for await(const line of ${lines})add(line)`,
    'let t="";process.stdin.on("data",c=>t+=c).on("end",()=>add(t))',
  ]) {
    await check(add + reading, { status: "ok", stdout: "13\n" }, { stdin: "4 9" });
  }
  await check("prompt()", { error: { message: /readFileSync.*readline/ } });
});

it("opens /dev/stdin (Jaagrav/CodeX-API#30)", async () => {
  for (const loading of ['const fs=require("fs");', 'import fs from "node:fs";']) {
    await check(
      `${loading}console.log(fs.readFileSync("/dev/stdin","utf8").length)`,
      { stdout: "3\n" },
      { stdin: "abc" },
    );
  }
});

it("compiles TypeScript that mentions process (judge0/judge0#285)", async () => {
  const language = "typescript";
  await check(
    'const m=new Map<string,bigint>([["a",2n]]);process.stdout.write(String(m.get("a")))',
    { stdout: "2" },
    { language },
  );
  await check("let n: = 1", { status: "compile_error", error: { line: 1 } }, { language });
});

it("has a verdict for running out of memory (judge0/judge0#298)", () =>
  check("const a=[];for(;;)a.push({n:a.length})", { status: "memory_limit" }, { limits: { memoryMb: 64 } }));

it("survives large allocations, and so do the runs beside them (laverdet/isolated-vm#107)", async () => {
  for (const code of [
    "const seen=new Set;for(let i=0;;i++)seen.add(i*7)",
    "Array.from({length:5e4},()=>Array(5e4).fill(0))",
  ]) {
    await Promise.all([
      check(code, { status: "memory_limit" }, { limits: { memoryMb: 64 } }),
      ...[1, 2, 3].map((n) => check(`console.log(${n})`, { stdout: `${n}\n` })),
    ]);
  }
});

it("interrupts huge BigInt work (laverdet/isolated-vm#202)", () =>
  check("console.log(String(7n**60000000n).length)", { status: "time_limit" }, { limits: { timeMs: 200 } }));

it("ends async loops and intervals at their limits (laverdet/isolated-vm#266)", () =>
  Promise.all([
    check("(async()=>{for(;;)await 0})()", { error: { type: "TimeLimit" } }, { limits: { timeMs: 200 } }),
    check("setInterval(()=>{},5)", { error: { type: "WallTimeLimit" } }, { limits: { timeMs: 300 } }),
  ]));

it("does not wait for a promise that never settles (laverdet/isolated-vm#318)", () =>
  check('console.log("x");new Promise(()=>{})', { status: "ok", exitCode: 0, stdout: "x\n" }));

it("fails the run that had a late error, and no other (laverdet/isolated-vm#411)", async () => {
  await check('setTimeout(async()=>{throw Error("late")},5);console.log("x")', {
    stdout: "x\n",
    exitCode: 1,
    stderr: /late/,
  });
  await Promise.all([1, 2].map(() => check("setTimeout(()=>{},10)", { status: "ok", stderr: "" })));
});

it("waits for detached work (laverdet/isolated-vm#273)", () =>
  check('setTimeout(()=>console.log("c"),20);Promise.resolve().then(()=>console.log("b"));console.log("a")', {
    stdout: "a\nb\nc\n",
  }));

it("answers Phase programs and /health while others hang or abort their workers", async () => {
  const hostile = readCases("limits-javascript").filter(({ name }) => /fill|split/.test(name));
  let isOver = false;
  const attacks = Promise.all(
    hostile.map(async ({ request, expect }) => assertMatches(await run(request), expect)),
  ).finally(() => {
    isOver = true;
  });
  for (let n = 0; !isOver; n++) {
    assert.equal((await run({ code: `prn (+ ${n} 1)` })).stdout, `${n + 1}\n`);
    await http.get("/health").expect(200);
  }
  await attacks;
});
