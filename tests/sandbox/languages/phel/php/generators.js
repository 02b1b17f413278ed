/** Random calls, as expressions for `oracle.js`. */
import fc from "fast-check";
import { quoted } from "./oracle.js";

const { constantFrom: pick, integer, oneof, tuple } = fc;

/** A template whose holes are arbitraries. */
const form = (parts, ...holes) => tuple(...holes).map((values) => String.raw({ raw: parts }, ...values));
const words = (list) => pick(...list.split(" "));
const joined = (unit, maxLength, separator = "") =>
  fc.array(unit, { maxLength }).map((items) => items.join(separator));
const textOf = (units, maxLength = 12) => joined(pick(...units), maxLength).map(quoted);

const small = integer({ min: -7, max: 9 });
const positive = integer({ min: 1, max: 9 });
const flag = pick("true", "false");
const text = textOf("abAB  ,\n1");
const needle = textOf("abA", 2);
const utf8 = textOf(["a", "B", " ", "\xc3\xa9", "\xe2\x82\xac", "\xf0\x9f\x98\x80"], 6);
const float = form`${integer({ min: -99_999, max: 99_999 })}.${words("0 5 25 125 005 995 4999 1")}e${integer({ min: -7, max: 9 })}`;
const scalar = oneof(small, float, words('nil true false "" "a" "B" "1" "1.0" "01"'));
const key = oneof(integer({ min: 0, max: 5 }), words('"a" "b" "3"'));
const array = oneof(form`[${joined(small, 6, " ")}]`, form`{${joined(form`${key} ${small}`, 5, " ")}}`);
const nested = fc.letrec((tie) => ({
  value: oneof(
    { maxDepth: 3 },
    scalar,
    utf8,
    form`[${joined(tie("value"), 3, " ")}]`,
    form`{${joined(form`${key} ${tie("value")}`, 3, " ")}}`,
  ),
})).value;

const piece = form`${words("a b . \\d \\w \\s [ab] [^a] [a-b1] (a) (a|b1) (?:ab) (?<n>\\d) (?>a+) \\W")}${pick("", "", "*", "+", "?", "{2}", "+?", "++", "{1,2}")}`;
const pattern =
  form`/${pick("", "^", "\\b", "(?<!b)")}${piece}${joined(piece, 2)}${pick("", "$", "(?=a)")}/${pick("", "i", "m", "s", "u")}`.map(
    quoted,
  );

const timestamp = integer({ min: -2_000_000_000, max: 4_000_000_000 });
const date = form`(new DateTimeImmutable "${integer({ min: 2019, max: 2024 })}-${integer({ min: 1, max: 12 })}-${words("1 2 15 28 29 30 31")} ${words("00:00 09:30 23:59")}")`;
const weekday = words("monday wed friday sunday");
const phrase = oneof(
  form`${small} ${words("days weeks months years hours minutes weekdays")}${pick("", " ago")}`,
  form`${words("next last this")} ${oneof(weekday, words("month year week"))}`,
  form`${weekday}${pick("", " next week", " this week", " noon")}`,
  form`${words("first last")} ${oneof(weekday, pick("day"))} of ${pick("next month", "this month", "june")}`,
);

export const GENERATORS = {
  "cutting strings": oneof(
    form`(substr ${text} ${small} ${small})`,
    form`(${words("strpos strrpos stripos strripos substr_count")} ${text} ${needle} ${small})`,
    form`(substr_replace ${text} "X" ${small} ${small})`,
    form`(explode ${needle} ${text} ${small})`,
    form`(str_pad ${needle} ${small} ${needle} ${words("0 1 2")})`,
    form`(wordwrap ${text} ${positive} "\\n" ${flag})`,
    form`(mb_substr ${utf8} ${small} ${small})`,
    form`(${words("mb_strpos mb_strrpos")} ${utf8} "a" ${small})`,
    form`(${words("basename dirname pathinfo")} ${textOf("ab//.")})`,
  ),
  "comparing strings": oneof(
    // How far from 0 the answer is depends on PHP's C library.
    form`(<=> (strcmp ${text} ${text}) 0)`,
    form`(${words("strcasecmp levenshtein similar_text")} ${text} ${text})`,
    form`(strnatcmp ${textOf("a019.", 5)} ${textOf("a019.", 5)})`,
  ),
  "printing numbers": oneof(
    form`(sprintf "%${pick("", "+", "0", "-", "'*")}${pick("", "9", "14")}${pick("", ".0", ".2", ".9")}${words("f e g d s")}" ${float})`,
    form`(${words("round number_format")} ${float} ${integer({ min: -3, max: 6 })})`,
  ),
  "parsing text": oneof(
    form`(str_getcsv (. ${textOf('ab ,,""\\')} "z"))`,
    form`(base64_decode ${textOf("YQj= *", 8)} ${flag})`,
    form`(sscanf (. ${textOf("12a -.")} "z") "${words("%d%s %d-%d %s%c %f%d %2d%2s")}")`,
    form`(json_decode ${textOf(["[", "]", "{", "}", '"a"', ":", ",", "1", "-", ".5", "null", " "], 6)} true)`,
    form`(let [r nil] (parse_str ${textOf(["a", "b", "[]", "[a]", "=", "&", "+", "%41", "1"])} r) r)`,
  ),
  "nested values": form`(${words("json_encode serialize var_dump print_r")} ${nested})`,
  arrays: oneof(
    form`(array_slice ${array} ${small} ${small} ${flag})`,
    form`(let [a ${array}] [(array_splice a ${small} ${small} ${array}) a])`,
    form`(let [a ${array}] (${words("sort rsort asort arsort array_pop array_shift")} a) (array_push a 0) a)`,
    form`(${words("array_merge array_replace array_diff array_intersect_key array_diff_assoc")} ${array} ${array})`,
    form`(${words("max min in_array")} ${scalar} [${scalar} ${scalar}])`,
    form`(range ${small} ${small} ${oneof(positive, pick("0.5"))})`,
  ),
  patterns: oneof(
    form`(let [m nil] (preg_match_all ${pattern} ${text} m PREG_SET_ORDER) m)`,
    form`(preg_replace ${pattern} "<$0>" ${text})`,
    form`(preg_split ${pattern} ${text} ${words("-1 2")} ${words("0 1 3")})`,
  ),
  dates: oneof(
    form`(date "c l jS z W o t L" ${timestamp})`,
    form`(-> ${date} (modify "${phrase}") (format "D c"))`,
    form`(-> ${date} (diff ${date}) (format "%R %y %m %d %h %i %a"))`,
  ),
};
