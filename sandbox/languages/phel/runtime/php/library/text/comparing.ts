/** Comparing strings, and telling what kind of characters they hold. */
import { Float } from "../../../values/value.ts";
import { type Builtin, type Builtins, builtin, refuse, requireAtLeast } from "../builtin.ts";
import { commonLength, compareNaturally, editDistance, soundex } from "./similarity.ts";
import { lowerCase, upperCase } from "./utf8.ts";

/** How far apart the first bytes that differ are. Failing those, the shorter string comes first. */
function byteDifference(left: string, right: string): number {
  for (let index = 0; index < left.length && index < right.length; index++) {
    if (left[index] !== right[index]) return left.charCodeAt(index) - right.charCodeAt(index);
  }
  return Math.sign(left.length - right.length);
}

const caselessDifference = (left: string, right: string): number =>
  byteDifference(lowerCase(left), lowerCase(right));

const ofTwo = (order: (left: string, right: string) => number): Builtin =>
  builtin("string1: string, string2: string", (left, right) => order(left, right));

const ofPrefixes = (order: (left: string, right: string) => number): Builtin =>
  builtin("string1: string, string2: string, length: int", (left, right, length) => {
    requireAtLeast(3, length, 0);
    return order(left.slice(0, length), right.slice(0, length));
  });

/** An int stands for the character with that code, or beyond those for its own digits. */
function consistsOf(pattern: RegExp): Builtin {
  return builtin("text: mixed", (value) => {
    if (typeof value !== "number") return typeof value === "string" && pattern.test(value);
    return pattern.test(value >= -128 && value <= 255 ? String.fromCharCode(value & 255) : `${value}`);
  });
}

const RELEASE_STAGES = [/^dev/, /^a/, /^b/, /^rc/i, /^(?:#|$)/, /^\d/, /^p/];
const VERSION_TESTS = new Map([
  [-1, ["<", "lt", "<=", "le", "!=", "<>", "ne"]],
  [0, ["<=", "le", ">=", "ge", "==", "eq"]],
  [1, [">", "gt", ">=", "ge", "!=", "<>", "ne"]],
]);

function compareVersions(left: string, right: string): number {
  const [ones, others] = [left.match(/\d+|[a-z#]+/gi) ?? [], right.match(/\d+|[a-z#]+/gi) ?? []];
  const stage = (part: string): number => RELEASE_STAGES.findIndex((pattern) => pattern.test(part));
  for (let index = 0; index < Math.max(ones.length, others.length); index++) {
    const [one, other] = [ones[index] ?? "", others[index] ?? ""];
    const order = stage(one) - stage(other) || Number(one) - Number(other);
    if (order) return Math.sign(order);
  }
  return 0;
}

export const functions: Builtins = {
  strcmp: ofTwo(byteDifference),
  strcasecmp: ofTwo(caselessDifference),
  strncmp: ofPrefixes(byteDifference),
  strncasecmp: ofPrefixes(caselessDifference),
  strnatcmp: ofTwo(compareNaturally),
  strnatcasecmp: ofTwo((left, right) => compareNaturally(upperCase(left), upperCase(right))),
  substr_compare: builtin(
    "haystack: string, needle: string, offset: int, length?: int, case_insensitive?: bool",
    (haystack, needle, offset, length, ignoresCase) =>
      (ignoresCase ? caselessDifference : byteDifference)(
        haystack.slice(offset).slice(0, length),
        needle.slice(0, length),
      ),
  ),
  levenshtein: builtin(
    "string1: string, string2: string, insertion_cost?: int, replacement_cost?: int, deletion_cost?: int",
    editDistance,
  ),
  similar_text: builtin("string1: string, string2: string, percent?: reference", (left, right, percent) => {
    const common = commonLength(left, right);
    if (percent) percent.value = new Float(common && (common * 200) / (left.length + right.length));
    return common;
  }),
  soundex: builtin("string: string", soundex),
  version_compare: builtin(
    "version1: string, version2: string, operator?: string",
    (left, right, operator) => {
      const order = compareVersions(left, right);
      if (operator === undefined) return order;
      if (![...VERSION_TESTS.values()].flat().includes(operator))
        refuse(3, "must be a valid comparison operator");
      return VERSION_TESTS.get(order)?.includes(operator) === true;
    },
  ),
  ctype_alnum: consistsOf(/^[a-z\d]+$/i),
  ctype_alpha: consistsOf(/^[a-z]+$/i),
  ctype_cntrl: consistsOf(/^[^ -~\x80-\xff]+$/),
  ctype_digit: consistsOf(/^\d+$/),
  ctype_graph: consistsOf(/^[!-~]+$/),
  ctype_lower: consistsOf(/^[a-z]+$/),
  ctype_print: consistsOf(/^[ -~]+$/),
  ctype_punct: consistsOf(/^[!-/:-@[-`{-~]+$/),
  ctype_space: consistsOf(/^[\t-\r ]+$/),
  ctype_upper: consistsOf(/^[A-Z]+$/),
  ctype_xdigit: consistsOf(/^[\da-f]+$/i),
};
