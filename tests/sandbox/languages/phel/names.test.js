import assert from "node:assert/strict";
import { describe, it } from "node:test";
import fc from "fast-check";
import { evaluate, NAMES, run } from "./support.js";

const { "special forms": specialForms, ...namespaces } = NAMES;

describe("the public names of Phel 0.29.0", () => {
  for (const [namespace, names] of Object.entries(namespaces)) {
    it(`all resolve in ${namespace}`, async () => {
      const references = names.map((name) => `lib/${name}`).join(" ");
      const count = await evaluate(`(ns app (:require ${namespace} :as lib)) (count [${references}])`);
      assert.equal(count, `${names.length}`);
    });
  }

  it("include every special form", async () => {
    for (const name of specialForms) {
      const { error } = await run(`(${name})`);
      assert.doesNotMatch(error?.message ?? "", /Cannot resolve|undefined function/, name);
    }
  });
});

describe("a library function that is given anything at all", () => {
  const samples = String.raw`[nil true 0 -1 3 2.5 NAN 9007199254740993 "" "a" "é\xff" :k 'x 'a/b [] [1 2] [[1 2]] '() '(1 2)
    {} {:a 1} #{1} (range 3) (lazy-seq nil) (php/array) (php/array 1) (php-associative-array "a" 1) inc + (fn [a b] a)
    (var 1) (transient []) (transient {}) (point 1) (php/new \stdClass) (php/new \Exception) php/STDIN]`;
  const picks = fc.sample(fc.array(fc.nat(36), { maxLength: 4 }), { seed: 7, numRuns: 60 });

  const newer = `hash-set vec mapv filterv nth nthnext nthrest fnext key val subvec splitv-at empty map? coll?
    sequential? seq? subset? superset? distinct? min-key max-key reductions reduce-kv run! update-keys
    update-vals rename-keys == any? boolean nat-int? pos-int? neg-int? inf? infinite? int long float
    double abs quot rem mod gcd lcm floor ceil round sqrt parse-long parse-double parse-boolean char
    char? re-pattern re-find re-matches pr prn pr-str prn-str println-str ifn? reset! vreset!
    reset-vals! swap-vals! compare-and-set! vary-meta some-fn every-pred fnil trampoline ex-info ex-data
    ex-message ex-cause`;
  const groups = [
    ...["phel\\core", "phel\\test", "phel\\mock", "phel\\debug"].map((name) => [name, NAMES[name]]),
    ["phel.core", newer.split(/\s+/)],
    ["phel.walk", ["walk", "postwalk", "postwalk-replace", "keywordize-keys"]],
  ];

  for (const [namespace, names] of groups) {
    it(`gives a value or throws an exception in ${namespace}`, async () => {
      const functions = names.map((name) => `lib/${name}`).join(" ");
      // Beside a huge count, these would rightly run into a limit.
      const code = String.raw`(ns app (:require ${namespace} :as lib))
        (defstruct point [x])
        (def samples ${samples})
        (def greedy #{repeat repeatedly phel\debug/set-trace-id-padding!})
        (def failures (var 0))
        (dofor [f :in [${functions}] :when (function? f)
                pick :in [${picks.map((pick) => `[${pick.join(" ")}]`).join(" ")}]
                :when (not (and (contains? greedy f) (contains-value? pick 7)))]
          (try (with-output-buffer (print [(apply f (for [i :in pick] (get samples i)))]))
               (catch \Throwable e (swap! failures inc))))
        (pos? (deref failures))`;
      assert.equal(await evaluate(code, { limits: { timeMs: 30_000 } }), "true");
    });
  }
});
