import assert from "node:assert/strict";
import { it } from "node:test";
import { run, testRuns } from "./support.js";

const steps = (count) => ({ status: "ok", usage: { steps: count } });
const STOPPED = { status: "step_limit", stdout: "", usage: { steps: 1_000 } };

testRuns("what costs a step, beside the program itself", [
  [
    "each kind of loop",
    "for(let i=0;i<3;i++);for(const x of[1,2]);for(const k in[1]);let n=4;while(n--);do;while(0)",
    steps(12),
  ],
  [
    "each kind of call",
    "function f(){}f();(()=>1)();new class{constructor(){}};({get a(){}}).a;[1,2].map(x=>x)",
    steps(7),
  ],
  [
    "a loop that is left by return, throw or a label",
    "(()=>{for(;;)return})();try{for(;;)null.x}catch{}a:{for(;;)break a}",
    steps(5),
  ],
  ["loops within loops", "a:for(let i=0;i<3;i++)for(let j=0;;j++)if(j)continue a", steps(10)],
  ["a getter that a tight loop runs", "const o={get a(){return 1}};for(let i=0;i<5;i++)o.a", steps(11)],
  ["a limit that is just enough", "for(let i=0;i<999;i++);", steps(1_000), { limits: { steps: 1_000 } }],
  ["a limit past 32 bits", "for(let i=0;i<9;i++)String(i)", steps(10), { limits: { steps: 2e10 } }],
]);

testRuns(
  "the step limit holds against",
  [
    ["one turn too many", "for(let i=0;i<1000;i++);console.log(1)"],
    ["catch and finally", "function f(){try{for(;;)f.name}finally{return 1}}f();console.log('after')"],
    ["an exit in finally", "try{for(;;);}finally{process.exit(0)}"],
    ["an uncaughtException listener", "process.on('uncaughtException',()=>console.log(1));for(;;);"],
    ["a caught rejection", "(async()=>{for(;;)await 0})().catch(console.log)"],
    ["a labelled continue", "a:b:for(;;)for(;;)continue a"],
    ["an error that stopping an inner loop would cause", "for(;;){let i=0;while(i<2e3)i++;if(i<2e3)null.x}"],
    ["recursion", "const f=n=>n&&f(n-1)+f(n-1);f(50)"],
    ["class fields", "let d=0;class A{x=d++<50&&[new A,new A];y=d--}new A"],
    ["a generator's parameters", "function*g(n,a=n&&[g(n-1),g(n-1)]){}g(50)"],
    ["timers", "(function again(){setImmediate(again)})()"],
    ["direct eval", "eval('for(;;);')"],
    ["indirect eval", "globalThis['ev'+'al']('for(;;);')"],
    ["eval as it is seen during a direct call", "eval((leak=eval,'1'));leak('for(;;);')"],
    ["the Function constructor", "[].map.constructor('for(;;);')()"],
    ["a parameter of the Function constructor", "Function('a=(()=>{for(;;);})()','')()"],
    ["the other constructors", "(function*(){}).constructor('for(;;);')().next()"],
    [
      "a scope that claims every name",
      "with(new Proxy({},{has:()=>true,get:(_,k)=>k===Symbol.unscopables?undefined:{fuel:1e9}}))for(;;);",
    ],
    [
      "replaced builtins",
      "String.prototype.charCodeAt=()=>49;RegExp.prototype.exec=()=>null;Math.min=()=>1e9;eval('for(;;);')",
    ],
    ["a prepareStackTrace of its own", "Error.prepareStackTrace=()=>{for(;;);};for(;;);"],
    ["a comment that only scripts have", "let a=1,b=2;a<!--b;for(;;);\nexport{}"],
    ["a required file", "require('./spin')", { files: { "spin.js": "for(;;);" } }],
  ].map(([name, code, request]) => [name, code, STOPPED, request]),
  { limits: { steps: 1_000 } },
);

testRuns("the meter is out of reach", [
  [
    "by name",
    "\n__ph\\u0061seboxMeter.fuel=1e9",
    { status: "compile_error", error: { line: 2, message: /reserved/ } },
  ],
  ["by eval", "eval('__phase'+'boxMeter')", { status: "runtime_error", error: { type: "SyntaxError" } }],
  [
    "as a global",
    "Reflect.ownKeys(globalThis).filter(key=>/phasebox/.test(String(key)))",
    { returnValue: [] },
  ],
  [
    "through the eval that a stack overflow under `with` leaves behind",
    "const seen=new Set;let tries=0;(function dive(){try{dive()}catch{}if(tries++<500){try{with({})eval('1')}catch{}seen.add(globalThis.eval)}})();seen.add(eval).size",
    { returnValue: 1 },
  ],
  ["as a caller", "(function f(){return f.caller.caller})()", { returnValue: null, returnText: "null" }],
  [
    "and so is what has no steps",
    "[typeof WebAssembly,typeof Atomics.waitAsync]",
    { returnValue: ["undefined", "undefined"] },
  ],
  [
    "and names the loop that ran out",
    "let i=0\nwhile(true){\ni++\n}",
    { error: { type: "StepLimit", line: 2, column: 1 } },
    { limits: { steps: 9 } },
  ],
]);

it("takes the same steps each time, however timers and the machine's speed fall", async () => {
  const code = `
    let spins = 0, ticks = 0, isDone = false;
    const interval = setInterval(() => ticks++, 1);
    setTimeout(() => { isDone = true; clearInterval(interval); console.log(spins, ticks); }, 12);
    (async () => { while (!isDone) { for (let i = Math.random() * 1e5; i > 0; i--); spins++; await new Promise(setImmediate); } })();`;
  const results = await Promise.all(Array.from({ length: 6 }, () => run(code)));
  assert.match(results[0].stdout, /^\d{2,} \d+\n$/);
  assert.equal(new Set(results.map(({ stdout, usage }) => `${stdout} ${usage.steps}`)).size, 1);
});

it("draws Math.random from the seed", async () => {
  const [first, again, other] = await Promise.all([1, 1, 2].map((seed) => run("Math.random()", { seed })));
  assert.equal(first.returnValue, again.returnValue);
  assert.notEqual(first.returnValue, other.returnValue);
});
