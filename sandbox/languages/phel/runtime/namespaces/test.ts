/** `phel\test`. */
import { charge } from "../../../../guest/meter.ts";
import { expansion } from "../compiler/expander.ts";
import { misshapen } from "../compiler/failure.ts";
import { core, form, quoted, vector } from "../compiler/forms.ts";
import { get } from "../core/access.ts";
import type { Cell } from "../environment/cell.ts";
import { type Namespace, namespaceName, world } from "../environment/namespace.ts";
import { type Definitions, Macro, macro } from "../natives.ts";
import { toText } from "../php/coercion.ts";
import { raise } from "../php/exceptions.ts";
import { HashMap } from "../values/hash-map.ts";
import { keyword, Sym } from "../values/names.ts";
import { isTruthy, type Value } from "../values/value.ts";
import { expandAssertion } from "./test/assertions.ts";
import { printSummary, reportData, reporter, wasSuccessful } from "./test/reporter.ts";

/** The tests that have run, which grading need not run again. */
const finished = new Set<Cell>();

/** The functions with `:test` in their metadata, in the order of their definition. */
function testsOf(namespace: Namespace): Cell[] {
  return [...namespace.cells.values()].filter((cell) => isTruthy(get(cell.meta, keyword("test"))));
}

function runTest(test: Cell): void {
  charge(1);
  finished.add(test);
  reporter.testName = test.name;
  try {
    test.fn();
  } finally {
    reporter.testName = undefined;
  }
}

export function runRemainingTests(namespace: Namespace): void {
  for (const test of testsOf(namespace)) if (!finished.has(test)) runTest(test);
}

function findNamespace(written: Value): Namespace | undefined {
  const name = namespaceName(toText(written));
  return name === world.current.name ? world.current : world.namespaces.get(name);
}

/** Without any namespace it tests them all. */
function runTests(...args: Value[]): null {
  const options = args[0] === null || args[0] instanceof HashMap ? (args.shift() as Value) : null;
  const named = args.map(
    (name) =>
      findNamespace(name) ??
      raise("InvalidArgumentException", `There is no namespace ${toText(name)} to test`),
  );
  const namespaces = named.length > 0 ? named : [...new Set([...world.namespaces.values(), world.current])];
  const filter = toText(get(options, keyword("filter")));
  const { style } = reporter;
  reporter.style = isTruthy(get(options, keyword("testdox"))) ? "testdox" : "marks";
  try {
    for (const test of namespaces.flatMap(testsOf)) if (test.name.includes(filter)) runTest(test);
  } finally {
    reporter.style = style;
  }
  return printSummary();
}

/** Older tutorials name the namespaces without a quote. */
function quotedIfBare(argument: Value): Value {
  if (!(argument instanceof Sym) || expansion.scope.find(argument.fullName)) return argument;
  const holdsData = typeof world.current.resolve(argument)?.value === "object";
  return findNamespace(argument) && !holdsData ? quoted(argument) : argument;
}

export const definitions: Definitions = {
  is: macro((assertion, message = null) => expandAssertion(assertion, message, expansion.scope)),
  deftest: macro((name, ...body) => {
    if (!(name instanceof Sym)) misshapen("(deftest name (is ...) ...)");
    const meta = HashMap.from([keyword("test"), true, keyword("test-name"), name.name]);
    return core("defn", name, meta, vector(), ...body);
  }),
  "run-tests": new Macro((...args) => form(runTests, ...args.map(quotedIfBare)), runTests),
  report: reportData,
  "print-summary": printSummary,
  "successful?": wasSuccessful,
};
