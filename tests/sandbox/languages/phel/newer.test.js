import assert from "node:assert/strict";
import { describe, it } from "node:test";
import fc from "fast-check";
import { evaluate, run, testPrograms } from "./support.js";

const titled = (rows) => testPrograms(rows.map(([code, ...rest]) => [code, code, ...rest]));
const raw = String.raw;

describe("newer forms that cannot clash", () => {
  titled([
    ["[(#(* % %) 3) (#(vector %2 %&) 1 2 3)] # a comment (", "[9 [2 [3]]]"],
    [
      raw`[(re-find #"(\d+)/" "a12/") (re-matches #"a|ab" "ab") (re-matches #"a" "ab")]`,
      '[["12/" "12"] "ab" nil]',
    ],
    ["[#?(:clj 1 :phel 2) #?(:clj 3) #?@(:default [4 5]) ##-Inf (count #php [1 2])]", "[2 4 5 -INF 2]"],
    ["(defmacro m [x & r] `(let [v# ~x] (+ v# ~(inc 1) ~@r))) (m 1 2 3)", "8"],
    [raw`[\a \space \( (case "b" \b 1 2)]`, '["a" " " "(" 1]'],
    ["(let [a (atom 1)] [(reset! a 2) @a (swap-vals! a inc) (compare-and-set! a 0 9)])", "[2 2 [2 3] false]"],
    [
      '(let [{:keys [a b] :or {a 1 b 2} c :c :strs [d]} {:b nil :c 3 "d" 4} [e :as f] [5]] [a b c d e f])',
      "[1 nil 3 4 5 [5]]",
    ],
    ["((fn fact [n] (if (< n 2) 1 (* n (fact (dec n))))) 5)", "120"],
    ["(letfn [(e? [n] (or (zero? n) (o? (dec n)))) (o? [n] (and (pos? n) (e? (dec n))))] (e? 7))", "false"],
    ["(doseq [[k v] {:a 1} x [2]] (print k v x)) (dotimes [i 2] (print i))", { stdout: ":a 1 201" }],
    [
      '(ns a (:require [clojure.string :as s] phel.string)) [(s/trim " a") (string/upper-case "b")]',
      '["a" "B"]',
    ],
    ['(ns a (:require phel.walk :as w)) (w/keywordize-keys [{"a" {"b" 1}}])', "[{:a {:b 1}}]"],
    [
      raw`[(.getMessage (Exception. "a")) (.getCode (\Error. "" 2)) (instance? Error (new TypeError))]`,
      '["a" 2 true]',
    ],
    [
      "[(apply assoc {} [:a 1 :b 2]) (dissoc {:a 1 :b 2} :a :b) (keyword :a :b) (some? 0)]",
      "[{:a 1, :b 2} {} :a/b true]",
    ],
    [
      "(mapv vec [(partition 2 1 [1 2 3]) (partition 2 3 [0] (range 4)) (partition-all 2 1 [1 2])])",
      "[[[1 2] [2 3]] [[0 1] [3 0]] [[1 2] [2]]]",
    ],
    [
      "[(sort > [1 3 2]) (sort-by - < [1 2]) (drop-last [1 2]) (vec (take 2 (range)))]",
      "[[3 2 1] [2 1] [1] [0 1]]",
    ],
    [
      '[(mod -7 3) (rem -7 3) (quot -7 2) (lcm 4 6) (floor 2) (parse-long "1x") (nth "åb" 1)]',
      '[2 -1 -3 12 2 nil "b"]',
    ],
    [
      "[(vec {:a 1}) (vec (reductions + [1 2 3])) (max-key count [1] [2]) (rename-keys {:a 1} {:a :b})]",
      "[[[:a 1]] [1 3 6] [2] {:b 1}]",
    ],
    ["[(cond-> 1 true inc false inc) (condp < 5 9 :a 2 :b :c) (if-some [x false] 1 2)]", "[2 :b 1]"],
    [
      "(defmulti f :k) (defmethod f 1 [_] :one) (defmethod f :default [_] :other) [(f {:k 1}) (f {})]",
      "[:one :other]",
    ],
    ['(try (throw (ex-info "m" {:a 1})) (catch Exception e [(ex-message e) (ex-data e)]))', '["m" {:a 1}]'],
    ['(defexception E RuntimeException) (try (throw (E "m")) (catch RuntimeException e 1))', "1"],
    ["(defn ^string f [^int n] n) (f 1)", "1"],
  ]);

  it("cut any sequence into the windows that a slice gives", async () => {
    const sizes = fc.tuple(fc.integer({ min: 1, max: 5 }), fc.integer({ min: 1, max: 5 }), fc.nat(12));
    const checks = fc.sample(sizes, { seed: 1, numRuns: 60 }).map(
      ([size, step, length]) => `(= (vec (partition-all ${size} ${step} (range ${length})))
        (for [start :range [0 ${length} ${step}]] (slice (vec (range ${length})) start ${size})))`,
    );
    assert.equal(await evaluate(`(and ${checks.join(" ")})`), "true");
  });
});

describe("what clashes keeps its meaning in 0.29.0, with a warning", () => {
  titled(
    [
      ["(count [1 #(inc %)\n 2])", "2", /^main.phel:1: #\( is newer Phel.*comment/],
      ['[1 #"a"\n]', "[1]", /between slashes/],
      ["(count (set [1 2]))", "1", /into #\{\}/],
      ["(pop [1 2])", "2", /butlast/],
      ["(case 1 (1 2) :a :b)", ":b", /clause for each/],
      [raw`(count "\u00e9")`, "6", /u\{e9\}/],
      ["(defn ^:memoize f [] 1) (f)", "1", /\(memoize \(fn/],
      ["(abs -1) (mod 5 3)", "2", /abs is newer Phel.*map gives its values/],
    ].map(([code, returnText, warning]) => [code, { returnText, warnings: [warning] }]),
  );
  titled([
    [
      "#(println 1)\n#comment\n(defn abs [x] :own) [(abs 1) #also (\n]",
      { returnText: "[:own]", warnings: [] },
    ],
    ["(defmacro m [] `(nth 1)) (defn nth [x] :own) (m)", ":own"],
    ["(abs 1) (loop [] (recur))", { status: "step_limit", warnings: [/abs/] }, { limits: { steps: 1000 } }],
  ]);
});

describe("what is missing is named, with what to write", () => {
  titled(
    [
      ["(defprotocol P)", /definterface/],
      ["(into [] (map inc) [1])", /transducers/],
      ["1/2", /\(\/ 1 2\)/],
      ['[#inst "2020"]', /DateTimeImmutable/],
      ['(DateTime/createFromFormat "Y" "2020")', /php\/:: \\DateTime \(createFromFormat/],
      ["(ns a (:require phel.match :refer [match])) (match 1)", /case, cond/],
      ["(let [x' 1] x')", /leave it out/],
    ].map(([code, hint]) => [code, { status: "compile_error", error: { message: /newer Phel/, hint } }]),
  );
});

describe("what 0.29.0 lets pass runs with a warning", () => {
  const options = { files: { "lib.phel": "(ns lib) (defn- hidden [] 7) (defn f [] 8)" } };
  titled([
    [
      "(ns a (:require lib)) (defn g [] (lib/hidden)) (g)",
      { returnValue: 7, warnings: [/private/] },
      options,
    ],
    ["(ns a (:require lib)) (lib/old/f)", { returnValue: 8, warnings: [/taken for lib\/f/] }, options],
    ["(ns a (:require gone)) 1", { returnValue: 1, warnings: [/namespace gone/] }],
    ["(ns a (:require gone)) (gone/f)", { error: { hint: /No file declares the namespace gone/ } }],
  ]);

  it("keeps from hidden tests a warning that could tell their input", async () => {
    const { warnings, sourceWarnings } = await run("(set [1]) (php/readline) (pop [1])", { stdin: "secret" });
    assert.deepEqual([warnings.length, sourceWarnings], [2, [warnings[0]]]);
  });
});

describe("test code", () => {
  const refused = { status: "compile_error" };
  testPrograms([
    ["does not take a newer name for the submission's", "", refused, { testCode: "(is (= 1 (abs -1)))" }],
    ["does not go on without a namespace", "", refused, { testCode: "(ns t (:require gone :refer [inc]))" }],
    [
      "uses newer names that it asks for, whatever the submission defines",
      "(defmacro are [& _] nil)",
      { assertions: [{ passed: true }, { passed: false }] },
      {
        testCode:
          '(ns t (:require phel.test :refer [are testing])) (deftest t (testing "a" (are [x] (= 1 (phel.core/abs x)) -1 2)))',
      },
    ],
  ]);
});

describe("a call that is written as in another language", () => {
  titled(
    [
      ["(1 + 2)", "(+ 1 2)"],
      ["(let [n 3] (if ((* n 2) < 5) 1 2))", "(< (* n 2) 5)"],
      ['println("hi")', '(println "hi")'],
      ['(str "å" max(1, 2))', "(max 1 2)"],
      ["(let [n 3] n-1)", "(- n 1)"],
      ["(count (1 2))", "write a vector"],
    ].map(([code, fix]) => [code, { error: { hint: new RegExp(RegExp.escape(fix)) } }]),
  );
  titled([["(defn main [] 1) main()", { warnings: [/calls nothing/] }]]);
});
