/**
 * Evaluates the same expressions in the sandbox and in php-cli. They are written in a small Lisp:
 * `(f x)` calls a PHP function, `[..]` and `{..}` are arrays, and CAPITALS are constants. The special forms are
 * `(fn [x] body)`, `(let [x value] ... last)`, `(new Class ...)`, `(-> object member)` and `(:: Class member)`.
 */
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";

const probe = "exit((int) !(extension_loaded('mbstring') && str_starts_with(PHP_VERSION, '8.2.')));";
const hasPhp = spawnSync("php", ["-r", probe]).status === 0;
export const needsPhp = {
  skip: !hasPhp && process.env.CI !== "true" && "php-cli 8.2 with mbstring is not installed",
};

const CLOSERS = { "(": ")", "[": "]", "{": "}" };

function read(tokens) {
  const token = tokens.shift();
  assert.ok(token !== undefined, "a bracket is not closed");
  if (!Object.hasOwn(CLOSERS, token)) return token;
  const items = [];
  while (tokens[0] !== CLOSERS[token]) items.push(read(tokens));
  tokens.shift();
  return { bracket: token, items };
}

const parse = (expression) => read(expression.match(/"(?:\\.|[^"\\])*"|[()[\]{}]|[^\s()[\]{}]+/g));
const isConstant = (word) => /^[A-Z]/.test(word);
const isOperator = (word) => /^[^a-z]/.test(word);

function toPhel(form) {
  if (typeof form === "string") return isConstant(form) ? `php/${form}` : form;
  const all = (forms) => forms.map(toPhel).join(" ");
  if (form.bracket === "[") return `(php/array ${all(form.items)})`;
  if (form.bracket === "{") return `(php-associative-array ${all(form.items)})`;
  const [head, first, ...rest] = form.items;
  const member = (part) => (part.items ? `(${part.items[0]} ${all(part.items.slice(1))})` : part);
  if (head === "fn" || head === "let") return `(${head} [${all(first.items)}] ${all(rest)})`;
  if (head === "new") return `(php/new \\${first} ${all(rest)})`;
  if (head === "->") return `(php/-> ${toPhel(first)} ${rest.map(member).join(" ")})`;
  if (head === "::") return `(php/:: \\${first} ${member(rest[0])})`;
  return `(php/${head} ${all(form.items.slice(1))})`;
}

function toPhp(form) {
  if (typeof form === "string") {
    // PHP would take a dollar sign for the start of a variable.
    if (form.startsWith('"')) return form.replaceAll("$", "\\x24");
    return /^(?!true$|false$)[a-z]/.test(form) ? (form === "nil" ? "null" : `$${form}`) : form;
  }
  const all = (forms) => forms.map(toPhp).join(", ");
  const pairs = (forms, sign) =>
    forms.flatMap((key, index) => (index % 2 ? [] : `${toPhp(key)} ${sign} ${toPhp(forms[index + 1])}`));
  if (form.bracket === "[") return `[${all(form.items)}]`;
  if (form.bracket === "{") return `[${pairs(form.items, "=>")}]`;
  const [head, first, ...rest] = form.items;
  const member = (part) => (part.items ? `${part.items[0]}(${all(part.items.slice(1))})` : part);
  if (head === "fn") return `(fn(${all(first.items)}) => ${toPhp(rest[0])})`;
  if (head === "let") return `last(${[...pairs(first.items, "="), ...rest.map(toPhp)]})`;
  if (head === "new") return `(new ${first}(${all(rest)}))`;
  if (head === "->") return [toPhp(first), ...rest.map(member)].join("->");
  if (head === "::") return `${first}::${member(rest[0])}`;
  if (isOperator(head)) return `((${toPhp(first)}) ${head} (${toPhp(rest[0])}))`;
  return `${head}(${all(form.items.slice(1))})`;
}

/** Each program prints a line for each expression: what it wrote, then its value or what it threw. */
function phelProgram(forms) {
  return `(defn show [f]
    (php/ob_start)
    (let [result (try (php/var_export (f) true) (catch \\Throwable e (str (php/get_class e) ": " (php/-> e (getMessage)))))]
      (println (php/bin2hex (str (php/ob_get_clean) result)))))
    ${forms.map((form) => `(show (fn [] ${toPhel(form)}))`).join("\n")}`;
}

function phpProgram(forms) {
  return `<?php error_reporting(0); date_default_timezone_set('UTC');
    function last(...$values) { return end($values); }
    function show($f) {
      ob_start();
      try { $result = var_export($f(), true); } catch (Throwable $e) { $result = get_class($e) . ': ' . $e->getMessage(); }
      echo bin2hex(ob_get_clean() . $result), "\\n";
    }
    ${forms.map((form) => `show(fn() => ${toPhp(form)});`).join("\n")}`;
}

const answersIn = (stdout) =>
  stdout
    .split("\n")
    .slice(0, -1)
    .map((line) => Buffer.from(line, "hex").toString("latin1"));

/** Fails with every expression on which the two differ. `cwd` is an empty folder for PHP's files. */
export async function assertAgreesWithPhp(run, expressions, cwd) {
  const forms = expressions.map(parse);
  const php = spawnSync("php", { input: phpProgram(forms), encoding: "utf8", cwd, maxBuffer: 2 ** 26 });
  const expected = answersIn(php.stdout);
  assert.equal(expected.length, forms.length, php.stderr);
  const result = await run({ language: "phel", code: phelProgram(forms), limits: { timeMs: 30_000 } });
  const actual = answersIn(result.stdout);
  assert.equal(result.error, null, `${expressions[actual.length]}: ${result.error?.message}`);
  const differences = expressions.flatMap((expression, index) =>
    actual[index] === expected[index]
      ? []
      : `${expression}\n  ours: ${JSON.stringify(actual[index])}\n  PHP:  ${JSON.stringify(expected[index])}`,
  );
  assert.ok(differences.length === 0, differences.join("\n"));
}

/** A byte string as a literal of the small Lisp. */
export const quoted = (bytes) =>
  `"${bytes.replace(/[^ -~]|["\\]/g, (byte) => `\\x${byte.charCodeAt(0).toString(16).padStart(2, "0")}`)}"`;
