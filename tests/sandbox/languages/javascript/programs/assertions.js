const assert = require("assert"), util = require("util");
const cycle = () => { const list = []; list.push(list); return list; };
const pairs = [[1, "1"], [NaN, NaN], [0, -0], [null, undefined], [[1, 2], [1, 2]], [[1, , 3], [1, undefined, 3]], [{ a: 1 }, { a: "1" }], [{}, Object.create(null)], [[], {}],
  [new Date(1), new Date(2)], [/a/, /a/g], [new Set([{ a: 1 }, { a: 2 }]), new Set([{ a: 2 }, { a: 1 }])], [new Map([[1, [2]]]), new Map([[1, [3]]])],
  [new Error("a"), new Error("b")], [Uint8Array.of(1), Int8Array.of(1)], [Uint8Array.of(1), Uint8Array.of(1)], [cycle(), cycle()], [new Number(1), new Number(2)], [{ a: undefined }, { b: undefined }]];
const holds = (check) => { try { check(); return 1; } catch (error) { return error instanceof assert.AssertionError ? 0 : error; } };
for (const [left, right] of pairs) console.log(["equal", "strictEqual", "deepEqual", "deepStrictEqual", "notDeepStrictEqual"].map((method) => holds(() => assert[method](left, right))).join(""));
const boom = () => { throw Object.assign(new TypeError("boom"), { code: 1 }); };
console.log([TypeError, RangeError, /boom/, /x/, { code: 1, message: /^b/ }, { code: 2 }, (error) => error.code === 1].map((expected) => holds(() => assert.throws(boom, expected))));
for (const check of [() => assert.strictEqual(1, 2), () => assert.equal(1, 2), () => assert.strict.deepEqual({ a: 1 }, { a: 2 }), () => assert.throws(() => {}), () => assert(0, "mine"), () => assert.fail(), () => assert.strictEqual("a long string", "another one")]) {
  try { check(); } catch ({ name, code, message, operator }) { console.log(name, code, operator, message); }
}
assert.rejects(async () => boom(), TypeError).then(() => console.log(util.format("%s", 1n), util.inspect({ a: { b: 1 } }, { depth: 0 }), util.types.isMap(new Map())));
