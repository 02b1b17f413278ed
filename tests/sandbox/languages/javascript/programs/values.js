class Point { constructor() { this.x = 1; this.y = [1, { z: new Set([1]) }]; } #hidden = 1; get length() { return 1; } static origin = 0; }
class Stack extends Array {}
const cycle = { name: "cycle" }; cycle.self = cycle;
const values = [
  0, -0, 1e21, NaN, 5n, "it's", 'a"b\n', "ž🐸", null, undefined, true, Symbol("s"), [], {}, [[]], [, 1, , , 2], new Array(5),
  { a: undefined, "b-c": 1, 5: 2, [Symbol("k")]: 3 }, { get a() { return 1; }, set a(v) {} }, Object.create(null),
  new Point(), Point, Stack.from([1, 2]), () => {}, function named() {}, async function* stream() {}, Math.max,
  new Map([[{ k: 1 }, [1]]]), new Set("ab"), new WeakMap(), new Date(0), /a+/giu, new Number(3), new String("ab"),
  new Int32Array(3), new Float64Array([0.5, -0]), new BigInt64Array(2), new ArrayBuffer(2), Buffer.from("hé"), Buffer.alloc(60), cycle,
  Array.from({ length: 120 }, (_, index) => index * 7), "abcdefghij".split(""), [[1, 2, [3, [4, [5]]]]],
  Array.from({ length: 4 }, () => Array(8).fill(0)), { long: "x".repeat(80), other: "y".repeat(30) }, "a1b".match(/(?<digit>\d)/),
  (function* () {})(), Object.assign([1], { extra: true }), { [Symbol.toStringTag]: "Tagged" }, Math, JSON,
  { [Symbol.for("nodejs.util.inspect.custom")]: () => "custom" }, new Proxy({ a: 1 }, {}), Object.freeze({ f() {} }),
];
for (const value of values) console.log(value, [value]);
console.log("%s has %d items, %i %f %o %O %j %% %c!", "list", 2.5, 2.5, "1.5", [1], { a: 1 }, { b: 2 }, "color: red", "rest");
console.log("100%", "sure");
console.log();
