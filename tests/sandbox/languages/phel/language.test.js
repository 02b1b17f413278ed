import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { phel } from "../../../../sandbox/languages/phel/index.ts";
import { inputOf, run, sandbox, testPrograms } from "./support.js";

const { raw } = String;

describe("the reader", () => {
  testPrograms([
    ["reads text as Windows saves it", '\ufeff# note\r\n(str "a\r\nb"\u00a0"c")\r\n', raw`"a\nbc"`],
    ["skips a shebang", "#!/usr/bin/env phasebox\n1", "1"],
    ["ends a symbol at a comment", "(let [a 1] a;note\n)", "1"],
    ["discards several forms in a row", "[#_ #_ 1 2 3]", "[3]"],
    [
      "reads ints past 64 bits as floats",
      "[-9223372036854775808 9223372036854775808 -0 08]",
      "[-9223372036854775808 9.2233720368548E+18 0 8]",
    ],
    [
      "attaches metadata",
      "(def ^:private ^{:a 1} x 1) [(:a (meta x)) (:private (meta x)) (meta ^:b [])]",
      "[1 true {:b true}]",
    ],
    ["gives a short function its rest", "(|(vector $2 $&) 1 2 3 4)", "[2 [3 4]]"],
    ["unquotes inside sets and maps", "(let [a [1 2]] [`#{0 ,@a} `{:a ,a}])", "[#{0 1 2} {:a [1 2]}]"],
  ]);
});

describe("the compiler", () => {
  testPrograms([
    [
      "keeps JavaScript's names apart from the program's",
      "(let [k 1 v1 2 this 3 rest 4 given 5] [k v1 this rest given])",
      "[1 2 3 4 5]",
    ],
    [
      "keeps a string a string",
      raw`"\"});throw 1//${"$"}{x}\n//# sourceURL=a"`,
      { returnValue: '"});throw 1//$' + "{x}\n//# sourceURL=a" },
    ],
    [
      "rebinds all of a loop at once",
      "(loop [a 1 b 2 n 3] (if (zero? n) [a b] (recur b a (dec n))))",
      "[2 1]",
    ],
    [
      "recurs into a rest parameter",
      "((fn [n & xs] (if (empty? xs) n (recur (inc n) (rest xs)))) 0 :a :b)",
      "2",
    ],
    ["refuses to recur out of a try", "(loop [] (try (recur)))", { error: { hint: /inside a try/ } }],
    [
      "tells an exception its place",
      "(try\n (/ 1 0) (catch \\Error e [(php/-> e (getFile)) (php/-> e (getLine))]))",
      '["main.phel" 2]',
    ],
    ["writes a byte into a string", '(let [s "ab"] (php/aset s 0 "x") (php/aset s 3 "y") s)', '"xb y"'],
    [
      "runs the cleanup when a catch throws",
      '(try (try (/ 1 0) (catch \\Error e (% 1 0)) (finally (print "f"))) (catch \\Error e 1))',
      { stdout: "f", returnValue: 1 },
    ],
    [
      "stops only the innermost binding at :while",
      "(for [x :in [1 2] y :in [1 5 1] :while (< y 3)] [x y])",
      "[[1 1] [2 1]]",
    ],
    ["gives each closure of a for its own binding", "(map |($) (for [i :range [3]] (fn [] i)))", "@[0 1 2]"],
    ["lets a definition use the name that it hides", "(def count (count [1 2])) count", "2"],
    ["lets a local hide a macro", "(let [when (fn [a] [a])] (when 1))", "[1]"],
    [
      "keeps a macro's names from the caller's locals",
      "(defmacro size [x] `(count ,x)) (let [count 0] (size [1]))",
      "1",
    ],
    ["uses a macro in the do that defines it", "(do (defmacro one [] 1) (one))", "1"],
    [
      "restores a binding after an exception",
      "(def a 1) (try (binding [a 2] (/ 1 0)) (catch \\Error e a))",
      "1",
    ],
    [
      "lets a parameter hide a field",
      "(definterface I (f [this x])) (defstruct s [x y] I (f [this x] [x y])) (f (s 1 2) 3)",
      "[3 2]",
    ],
    [
      "makes a lazy sequence of a function that yields",
      "(defn up [n] (loop [i n] (php/yield i) (recur (inc i)))) (take 2 (up 5))",
      "@[5 6]",
    ],
    ["applies a function to more items than a stack holds", "(apply + (range 1500000))", "1124999250000"],
    ["recurses deeply", "(defn d [n] (if (zero? n) 0 (inc (d (dec n))))) (d 19000)", "19000"],
    [
      "does not count calls that an exception ended",
      "(defn f [] (vector (/ 1 0))) (dofor [_ :range [21000]] (try (f) (catch \\Error e))) 1",
      "1",
    ],
  ]);
});

describe("PHP arrays are values", () => {
  const grid = "(php/array (php/array 0) (php/array 0))";
  testPrograms([
    [
      "a copy taken between writes stays",
      "(let [a (php/array)] (php/apush a 1) (let [b a] (php/apush a 2) [(count a) (count b)]))",
      "[2 1]",
    ],
    [
      "so does a global's",
      "(def a (php/array)) (php/apush a 1) (def b a) (php/apush a 2) [(count a) (count b)]",
      "[2 1]",
    ],
    [
      "so does one in a vector",
      "(let [a (php/array)] (for [i :range [3]] (do (php/apush a i) a)))",
      { returnValue: [[0], [0, 1], [0, 1, 2]] },
    ],
    [
      "so does a row",
      `(let [g ${grid}] (php/aset-in g [0 0] 1) (let [row (php/aget g 0)] (php/aset-in g [0 0] 2) [row g]))`,
      { returnValue: [[1], [[2], [0]]] },
    ],
    [
      "so does a row read by get",
      `(let [g ${grid}] (php/aset-in g [0 0] 1) (let [row (get g 0)] (php/aset-in g [0 0] 2) row))`,
      { returnValue: [1] },
    ],
    [
      "a closure starts from its copy at each call",
      "(let [a (php/array) f (fn [] (php/apush a 1) (count a))] [(f) (f) (count a)])",
      "[1 1 0]",
    ],
    [
      "a loop walks the array that it started with",
      "(let [a (php/array 1 2)] (foreach [x a] (php/apush a x)) a)",
      { returnValue: [1, 2, 1, 2] },
    ],
    [
      "a reference parameter writes back",
      "(defn add [^:reference a] (php/apush a 1)) (let [x (php/array)] (add x) (add x) x)",
      { returnValue: [1, 1] },
    ],
    [
      "a property can be written into",
      "(let [o (php/new \\stdClass)] (php/apush (php/-> o items) 1) o)",
      { returnValue: { items: [1] } },
    ],
  ]);

  it("yet filling one copies nothing", async () => {
    const { usage } = await run(`(def a (php/array))
      (let [b (php/array)] (dofor [i :range [5000]] (php/aset-in a [0 i] (count b)) (php/apush b (php/aget-in a [0 i]))))`);
    assert.ok(usage.steps < 100_000, `${usage.steps} steps`);
  });
});

describe("namespaces among the files", () => {
  const files = {
    "src/deep/tools.phel": raw`(ns my\tools) (print "loaded ") (defn- secret [] 7) (defmacro reveal [] ${"`"}(secret)) (defn bad []${"\n"}(/ 1 0))`,
    "user.phel": raw`(ns my\user (:require my\tools)) (def n (tools/reveal))`,
    "part.phel": "(in-ns app) (def extra 1)",
    "ping.phel": "(ns ping (:require pong))",
    "pong.phel": "(ns pong (:require ping))",
  };
  testPrograms(
    [
      [
        "load once, wherever they lie",
        raw`(ns app (:require my\user :refer [n]) (:require my.tools)) n`,
        { stdout: "loaded ", returnValue: 7 },
      ],
      ["can be split over files", '(ns app) (load "part") extra', "1"],
      [
        "keep their private names",
        raw`(ns app (:require my\tools)) (tools/secret)`,
        { error: { message: /private to my\\tools/ } },
      ],
      [
        "name their file in an error",
        raw`(ns app (:require my\tools)) (tools/bad)`,
        { error: { file: "src/deep/tools.phel", line: 2 } },
      ],
      [
        "may not need each other",
        "(ns app (:require ping))",
        { error: { message: /ping.phel -> pong.phel -> ping.phel/ } },
      ],
      [
        "are suggested when misspelt",
        raw`(ns app (:require my\tols))`,
        { status: "ok", warnings: [/Did you mean my\\tools\?/] },
      ],
      ["cannot replace a built-in one", raw`(ns phel\core)`, { status: "compile_error" }],
    ].map((row) => [...row, { files }]),
  );
});

describe("the return value", () => {
  testPrograms([
    [
      "has a JSON form",
      '{:a/b #{1} 2 (range 2) "é" [2.0 9007199254740993 NAN inc]}',
      { returnValue: { "a/b": [1], 2: [0, 1], é: [2, "9007199254740993", null, null] } },
    ],
    [
      "has none when it is endless",
      "(iterate inc 0)",
      { status: "ok", returnValue: null, returnText: /^@\[0 1 .* 99 \.\.\.\]$/ },
    ],
    ["prints nothing by being shown", "(map print (range 100))", { stdout: /^0123.*3132$/ }],
    ["sees the arguments", "argv", '["é"]', { args: ["é"] }],
  ]);
});

describe("the REPL", () => {
  it("keeps definitions, the namespace and its footing after an error", async () => {
    const session = sandbox.open({ language: "phel", code: "", files: {}, repl: true });
    const texts = [];
    for (const entry of [
      "(ns demo) (def a 1) (defn f [] a)",
      "(defn g [] (g)) (g)",
      "(def a 2) (nope)",
      "[(f) *ns*]",
    ]) {
      const { returnText, error } = await session.run(inputOf({ entry }));
      texts.push(returnText ?? error.type);
    }
    session.close();
    assert.deepEqual(texts, ["nil", "RecursionError", "NameError", '[2 "demo"]']);
  });

  it("waits for open brackets, strings and comments only", () => {
    const open = ["(a [1]", '"a', '"a\\"', "#| a #| b |#", "(a # )", "#{1", '(a ")"'];
    const whole = ["(a)", "a", '"(" # (', "#| ( |#", ")(", '"\\\\"', "; ("];
    assert.deepEqual([...open, ...whole].filter(phel.needsMoreLines), open);
  });
});
