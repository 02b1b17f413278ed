import assert from "node:assert/strict";
import { describe, it } from "node:test";
import fc from "fast-check";
import { STATUSES } from "../../../../sandbox/run.ts";
import { inputOf, NAMES, run, sandbox } from "./support.js";

const SEED = 2029;

async function returnValueOf(code) {
  const { error, returnValue } = await run(code);
  assert.equal(error, null);
  return returnValue;
}

/** Runs operations that each start from any earlier version, and gives every version: none may have changed. */
function history(start, operations, write, view) {
  const steps = operations.map(
    (operation, index) => `v${index + 1} ${write(`v${operation.from % (index + 1)}`, operation)}`,
  );
  const versions = Array.from({ length: operations.length + 1 }, (_, index) => `v${index}`);
  return returnValueOf(
    `(let [v0 ${start} ${steps.join(" ")}] (for [v :in [${versions.join(" ")}]] ${view}))`,
  );
}

function modelHistory(start, operations, change) {
  const versions = [start];
  for (const operation of operations)
    versions.push(change(versions[operation.from % versions.length], operation));
  return versions;
}

describe("persistent collections agree with a plain model", () => {
  const operationsOf = (kinds, most) =>
    fc.array(
      fc.record({ kind: fc.constantFrom(...kinds), from: fc.nat(), a: fc.nat(most), b: fc.nat(most) }),
      {
        minLength: 10,
        maxLength: 25,
      },
    );
  const upTo = (length) => Array.from({ length }, (_, index) => index);

  it("vectors", async () => {
    const kinds = {
      conj: [(v, { a }) => `(conj ${v} ${a})`, (items, { a }) => [...items, a]],
      grow: [(v, { a }) => `(reduce conj ${v} (range ${a}))`, (items, { a }) => [...items, ...upTo(a)]],
      assoc: [
        (v, { a, b }) => `(assoc ${v} (% ${a} (inc (count ${v}))) ${b})`,
        (items, { a, b }) => items.toSpliced(a % (items.length + 1), 1, b),
      ],
      rest: [(v) => `(rest ${v})`, (items) => items.slice(1)],
      butlast: [(v) => `(butlast ${v})`, (items) => items.slice(0, -1)],
      slice: [
        (v, { a, b }) => `(slice ${v} ${a % 70} ${b})`,
        (items, { a, b }) => items.slice(a % 70, (a % 70) + b),
      ],
    };
    const sizes = fc.constantFrom(0, 31, 32, 33, 64, 1024, 1056, 1057);
    const property = fc.asyncProperty(
      sizes,
      operationsOf(Object.keys(kinds), 1200),
      async (size, operations) => {
        const write = (v, operation) => kinds[operation.kind][0](v, operation);
        const view = "[v (for [i :range [(count v)]] (get v i)) (map identity v)]";
        const expected = modelHistory(upTo(size), operations, (items, one) => kinds[one.kind][1](items, one));
        assert.deepEqual(
          await history(`(into [] (range ${size}))`, operations, write, view),
          expected.map((items) => [items, items, items]),
        );
      },
    );
    await fc.assert(property, { seed: SEED, numRuns: 10 });
  });

  // The last two kinds of key collide: in their low bits, and in their whole hash.
  for (const key of ["n", '(str "k" n)', "[n :k]", "(* n 1048576)", "(+ (* n 4294967297) (% n 3))"]) {
    it(`maps with keys like ${key}`, async () => {
      const span = ({ a, b }) => upTo(b).map((offset) => a + offset);
      const kinds = {
        assoc: [
          (v, { a, b }) => `(for [n :range [${a} ${a + b}] :reduce [m ${v}]] (assoc m ${key} [n ${b}]))`,
          (map, one) => new Map([...map, ...span(one).map((n) => [n, one.b])]),
        ],
        dissoc: [
          (v, { a, b }) => `(for [n :range [${a} ${a + b}] :reduce [m ${v}]] (dissoc m ${key}))`,
          (map, one) => new Map([...map].filter(([n]) => !span(one).includes(n))),
        ],
      };
      const property = fc.asyncProperty(
        operationsOf(["assoc", "assoc", "dissoc"], 60),
        async (operations) => {
          const write = (v, operation) => kinds[operation.kind][0](v, operation);
          const view = `[(count v) (sort (values v)) (for [n :range [120] :when (contains? v ${key})] (get v ${key}))
          (= v (into {} (reverse (pairs v))))]`;
          const expected = modelHistory(new Map(), operations, (map, one) =>
            kinds[one.kind][1](map, one),
          ).map((map) => {
            const entries = [...map].sort(([left], [right]) => left - right);
            return [map.size, entries, entries, true];
          });
          assert.deepEqual(await history("{}", operations, write, view), expected);
        },
      );
      await fc.assert(property, { seed: SEED, numRuns: 6 });
    });
  }
});

it("keeps every version of a map whose values are replaced again and again", async () => {
  const [keys, updates] = [20, 1_000];
  const sums = await returnValueOf(`(def versions
      (for [n :range [${updates}] :reduce [all [(zipmap (range ${keys}) (repeat 0))]]]
        (conj all (update (peek all) (% (* n n) ${keys}) inc))))
    (for [n :range [${updates}]] (sum (get versions (% (* n 377) ${updates}))))`);
  assert.deepEqual(
    sums,
    Array.from({ length: updates }, (_, n) => (n * 377) % updates),
  );
});

it("keeps every version of a map that is updated while it is walked, or used as its own key", async () => {
  const results =
    await returnValueOf(`(def versions (doall (take 300 (iterate |(assoc $ (count $) (count $)) {}))))
    (def big (assoc (peek versions) :a 0 ))
    [(sum (for [[k v] :pairs big :reduce [m big]] (assoc (assoc m k (inc v)) [k] 0))) (sum big)
     (for [i :in [150 20 299 21]] (sum (get versions i)))
     (let [a (assoc big :b 1) b (assoc a a 1) c (assoc b (dissoc (assoc a :c 1) :c) 2)] [(count a) (b a) (c a)])]`);
  const below = (count) => (count * (count - 1)) / 2;
  assert.deepEqual(results, [below(299) + 300, below(299), [150, 20, 299, 21].map(below), [301, 1, 2]]);
});

it("computes with ints as 64-bit arithmetic does, and overflows to floats", async () => {
  const nearPowerOfTwo = fc
    .tuple(
      fc.constantFrom(0n, 15n, 31n, 32n, 52n, 53n, 62n, 63n),
      fc.bigInt(-3n, 3n),
      fc.constantFrom(1n, -1n),
    )
    .map(([power, offset, sign]) => BigInt.asIntN(64, sign * (2n ** power + offset)));
  const int = fc.oneof(
    nearPowerOfTwo,
    fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n),
    fc.bigInt(-(2n ** 33n), 2n ** 33n),
  );
  const pairs = fc
    .sample(fc.tuple(int, int), { seed: SEED, numRuns: 2_000 })
    .filter(([, right]) => right !== 0n);
  const results =
    await returnValueOf(`(defn show [x] (if (int? x) [(str x) (= x (php/intval (str x)))] :float))
    (for [[a b] :in [${pairs.map((pair) => `[${pair.join(" ")}]`).join(" ")}]]
      (map show [(+ a b) (- a b) (* a b) (/ a b) (% a b) (bit-and a b) (bit-or a b) (bit-xor a b)
                 (bit-shift-left a (bit-and b 63)) (bit-shift-right a (bit-and b 63)) (compare a b) (if (< a b) 1 0)]))`);
  const shown = (exact) =>
    exact !== undefined && BigInt.asIntN(64, exact) === exact ? [`${exact}`, true] : "float";
  pairs.forEach(([a, b], index) => {
    const quotient = a % b === 0n ? a / b : undefined;
    const order = [BigInt(a > b) - BigInt(a < b), BigInt(a < b)];
    const bits = [a & b, a | b, a ^ b, BigInt.asIntN(64, a << (b & 63n)), a >> (b & 63n)];
    assert.deepEqual(
      results[index],
      [a + b, a - b, a * b, quotient, a % b, ...bits, ...order].map(shown),
      `${a} ${b}`,
    );
  });
});

it("takes the remainder of a product exactly, however the product is written and used", async () => {
  const int = fc.oneof(fc.bigInt(0n, 2n ** 31n - 1n), fc.bigInt(-(2n ** 31n), 2n ** 31n), fc.bigInt(0n, 9n));
  const modulus = fc.oneof(fc.bigInt(1n, 2n ** 33n), fc.constantFrom(2n ** 31n, 2n ** 32n, -7n, 2n ** 60n));
  const addend = fc.oneof(int, fc.bigInt(0n, 2n ** 40n));
  const rows = fc.sample(fc.tuple(int, int, addend, modulus), { seed: SEED, numRuns: 1_000 });
  const results =
    await returnValueOf(`(for [[a b c m] :in [${rows.map((row) => `[${row.join(" ")}]`).join(" ")}]]
    (map str [(% (* a b) m) (% (+ c (* a b)) m) (let [p (* a b) s (+ p c)] (% s m))
              (let [p (* a b)] (% p m) p) (let [p (* a b) f (fn [] p)] (% p m) (f))
              (let [p (* a b) s (+ p c)] (% s m) (% p m)) (loop [p (* a b) r (% p m)] p)]))`);
  rows.forEach(([a, b, c, m], index) => {
    const [product, sum] = [a * b, a * b + c];
    const expected = [product % m, sum % m, sum % m, product, product, product % m, product];
    assert.deepEqual(results[index], expected.map(String), `${a} ${b} ${c} ${m}`);
  });
});

describe("any text gives a result or an error with a place", () => {
  async function assertAllExplained(texts) {
    const session = sandbox.open({ language: "phel", code: "", files: {}, repl: true });
    try {
      for (const entry of texts) {
        const { status, error } = await session
          .run(inputOf({ entry, limits: { steps: 20_000 } }))
          .catch((fault) => assert.fail(`${entry}\n${fault.message}`));
        assert.ok(STATUSES.includes(status));
        if (status !== "ok") assert.ok(error.line >= 1 && error.column >= 1, `${entry}\n${error.message}`);
      }
    } finally {
      session.close();
    }
  }

  it("from stray tokens", async () => {
    const token = fc.constantFrom(
      ..."( ) [ ] { } #{ |( @[ ' ` , ,@ ^ \" \\ # ; #_ #| |# $ $2 & : :: a 1 -0x 1e9 é \n \ud800".split(" "),
      " ",
    );
    await assertAllExplained(
      fc.sample(
        fc.array(token).map((tokens) => tokens.join("")),
        { seed: SEED, numRuns: 500 },
      ),
    );
  });

  it("from forms of any shape", async () => {
    const macros =
      "defn defmacro defstruct definterface defexception for dofor binding case cond if-let -> as-> doto meta lazy-seq phel\\test/is";
    const head = fc.constantFrom(
      ...NAMES["special forms"],
      ...macros.split(" "),
      "+",
      "pop",
      "php/sort",
      "php/yield",
      "php/=",
      "php/=&",
      "for*",
    );
    const atom = fc.constantFrom(
      ...'x y & nil 1 2.5 "s" :in :range :while :let :reduce :keys :as :pre inc \\Exception thrown? (php/array)'.split(
        " ",
      ),
    );
    const { call } = fc.letrec((tie) => {
      const items = fc.array(
        fc.oneof({ maxDepth: 3, depthIdentifier: "form" }, atom, tie("call"), tie("group")),
        { maxLength: 4 },
      );
      const brackets = fc.constantFrom(
        ["[", "]"],
        ["[x ", "]"],
        ["[x :in ", "]"],
        ["{", "}"],
        ["(", ")"],
        ["`(", ")"],
      );
      return {
        call: fc.tuple(head, items).map(([name, args]) => `(${name} ${args.join(" ")})`),
        group: fc.tuple(brackets, items).map(([[open, close], parts]) => open + parts.join(" ") + close),
      };
    });
    const forms = fc.sample(call, { seed: SEED, numRuns: 1_200 });
    await assertAllExplained(
      forms.map((form, index) => (index % 2 ? form : `((fn [x y] ${form}) (php/array) [1])`)),
    );
  });
});
