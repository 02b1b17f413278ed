import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { startApp } from "../../../../support/service.js";

const { run } = await startApp();

/** By namespace: an expression, in which `n/` is that namespace, and its value or the class that it throws. */
const CASES = {
  str: [
    ['(n/split "1, 2,3" "/,\\s*/" 2)', ["1", "2,3"]],
    ['(n/split "1,2" ",")', "InvalidArgumentException"],
    ['(n/split-lines "a\\r\\n\\nb")', ["a", "", "b"]],
    ['[(n/join [1 2]) (n/join "-" (map inc [1 2])) (n/join "-" nil)]', ["12", "2-3", ""]],
    ['[(n/subs "żółw" 1 3) (n/reverse "żółw") (n/chars "żó")]', ["ół", "włóż", ["ż", "ó"]]],
    ['(n/subs "żółw" 5)', "InvalidArgumentException"],
    ['[(n/replace "a.b.c" "." "$0") (n/replace-first "a.b.c" "." "$0")]', ["a$0b$0c", "a$0b.c"]],
    ['[(n/replace "/usr/lib/" "/usr/lib/" "x") (n/replace "a/b" "#./#" "x")]', ["x", "xb"]],
    ['(n/index-of "abca" "a" -1)', 3],
    ['(n/replace "3x4" "/(\\d)X(\\d)/i" "$2 by $1")', "4 by 3"],
    ['(n/replace "3x4" "/(\\d)x(\\d)/" (fn [all a b] (* a b)))', "12"],
    ['(n/replace "a" "/a/" (n/re-quote-replacement "\\\\$0"))', "\\$0"],
    ['(n/escape "a<b" {"<" "&lt;" "a" "<"})', "<&lt;b"],
    ['[(n/capitalize "żÓŁW") (n/upper-case "żó") (n/lower-case "ŻÓ")]', ["Żółw", "ŻÓ", "żó"]],
    [
      '[(n/trim "\\u{3000} à\\u{a0}") (n/triml " a ") (n/trimr " à") (n/trim-newline "a \\r\\n")]',
      ["à", "a ", " à", "a "],
    ],
    ['(map n/blank? [nil " \\t" "0"])', [true, true, false]],
    ['[(n/index-of "żółół" "ł" 3) (n/last-index-of "żółół" "ł" 3) (n/index-of "a" "b")]', [4, 2, null]],
    [
      '[(n/pad-left 7 3 "0") (n/pad-right "é" 3) (n/pad-both "a" 4 "*") (n/repeat "ab" 2)]',
      ["007", "é ", "*a**", "abab"],
    ],
    ['[(n/starts-with? "ab" "b") (n/ends-with? "ab" "b") (n/includes? "ab" "")]', [false, true, true]],
  ],
  json: [
    ["(n/encode {:a [1 2.5 'b nil] 3 (set :c)})", '{"a":[1,"2.5","b",null],"3":["c"]}'],
    ["(n/encode (map inc [1]) {:flags php/JSON_PRETTY_PRINT})", "[\n    2\n]"],
    ["(n/encode {nil 1})", "JsonException"],
    ['(= (n/decode "{\\"a\\":[1.0,{\\"7\\":null}]}") {:a [1.0 {(keyword "7") nil}]})', true],
    ['[(n/decode "{") (n/decode "[[1]]" {:depth 1})]', [null, null]],
    ['(n/decode "{" {:flags php/JSON_THROW_ON_ERROR})', "JsonException"],
  ],
  html: [
    [
      '(n/html [:p {:id :a :hidden true :title nil} "<" 1 nil [:br]])',
      '<p id="a" hidden="hidden">&lt;1<br /></p>',
    ],
    ['(n/html [:a {"x\\"" "\\"><"}])', '<a x&quot;="&quot;&gt;&lt;"></a>'],
    [
      '(n/html [:i {:class {:on 1 :off nil} :style {:top 0 :left "1px"}}])',
      '<i class="on" style="left:1px;top:0;"></i>',
    ],
    ['(n/html [:p (when true (for [w :in ["b" "r"]] w))])', "<p>br</p>"],
    [
      "(let [rows (for [i :in [1 2]] [:li i])] (n/html [:ol rows (map |(vector :li $) [3])]))",
      "<ol><li>1</li><li>2</li><li>3</li></ol>",
    ],
    ['(n/html (n/doctype :html5) [:p (n/raw-string "<b>")])', "<!DOCTYPE html>\n<p><b></p>"],
    ["(n/html [1])", "InvalidArgumentException"],
  ],
  base64: [
    ['[(n/encode "??>é") (n/encode-url "??>é")]', ["Pz8+w6k=", "Pz8-w6k"]],
    ['[(n/decode "Pz8+w6k=") (n/decode-url "Pz8-w6k" true) (n/decode "P!" true)]', ["??>é", "??>é", false]],
  ],
};

for (const [namespace, cases] of Object.entries(CASES)) {
  describe(`phel\\${namespace}`, () => {
    for (const [expression, expected] of cases) {
      it(expression, async () => {
        const code = `(ns app (:require phel\\${namespace} :as n)) ${expression}`;
        const { returnValue, error } = await run({ language: "phel", code });
        assert.deepEqual(error?.type ?? returnValue, expected, error?.message);
      });
    }
  });
}
