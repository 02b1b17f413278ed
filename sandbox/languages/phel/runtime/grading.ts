/** Runs a test against the program: a call of one of its functions, or test code. */

import { closestName } from "../../../guest/spelling.ts";
import type { Json, RunInput } from "../../../run.ts";
import { TEST_FILE } from "../../../run.ts";
import { progress, runSource } from "./compiler/evaluation.ts";
import { context } from "./context.ts";
import { CORE, isBuiltInNamespace, TEST } from "./environment/built-ins.ts";
import { Cell } from "./environment/cell.ts";
import { Namespace, world } from "./environment/namespace.ts";
import { reporter } from "./namespaces/test/reporter.ts";
import { runRemainingTests } from "./namespaces/test.ts";
import { raise } from "./php/exceptions.ts";
import { encodeUtf8 } from "./values/bytes.ts";
import { HashMap } from "./values/hash-map.ts";
import { keyword, symbol } from "./values/names.ts";
import { Float, type Value } from "./values/value.ts";
import { Vector } from "./values/vector.ts";

/** The functions of `phel\core` with which a test passes its judgement. */
const JUDGES = new Set([
  "=",
  "not=",
  "id",
  "not",
  "<",
  "<=",
  ">",
  ">=",
  "true?",
  "false?",
  "nil?",
  "truthy?",
]);

/** Test code's own cells for built-in names, which nothing that the program rebinds can reach. */
const pristine = new Map<Cell, Cell>();
const testNamespaces: TestNamespace[] = [];

/**
 * Lies over the program's last namespace. Test code sees the program's names through it, except that
 * `phel\test`, the core macros and the judges always mean what they should.
 */
class TestNamespace extends Namespace {
  private readonly program: Namespace;

  constructor(name: string, program: Namespace) {
    super(name);
    this.program = program;
    for (const [alias, target] of program.aliases) this.aliases.set(alias, target);
    for (const [alias, target] of program.classes) this.classes.set(alias, target);
    this.aliases.set("test", TEST);
    testNamespaces.push(this);
  }

  override get forProgram(): Namespace {
    return this.program;
  }

  override inherited(name: string): Cell | undefined {
    const own = this.program.cells.get(name) ?? this.referredByProgram(name);
    const builtIn = this.cellIn(TEST, name) ?? this.cellIn(CORE, name);
    return builtIn && this.isSealed(builtIn) ? builtIn : (own ?? builtIn);
  }

  override isSealed({ namespace, name, isMacro }: Cell): boolean {
    return (namespace === TEST && name !== "report") || (namespace === CORE && (isMacro || JUDGES.has(name)));
  }

  override open(name: string): Namespace {
    return (
      testNamespaces.find((known) => known.name === name) ??
      new TestNamespace(name, world.namespaces.get(name) ?? this.program)
    );
  }

  protected override cellIn(namespace: string, name: string): Cell | undefined {
    const shared = super.cellIn(namespace, name);
    if (!isBuiltInNamespace(namespace))
      return (namespace === this.name ? this.cells.get(name) : undefined) ?? shared;
    if (shared && !pristine.has(shared))
      pristine.set(shared, Object.assign(new Cell(namespace, name, shared.builtIn), { shared }));
    return shared && pristine.get(shared);
  }

  private referredByProgram(name: string): Cell | undefined {
    const source = this.program.referred.get(name);
    return source === undefined ? undefined : this.cellIn(source, name);
  }
}

export function runTestCode(code: string): Value {
  Object.assign(reporter, { style: "silent", counts: { pass: 0, failed: 0, error: 0 }, problems: [] });
  context.extras.assertions = [];
  world.current = new TestNamespace(world.current.name, world.current);
  world.allowsRedefinition = true;
  const value = runSource(code, TEST_FILE);
  for (const namespace of testNamespaces) runRemainingTests(namespace);
  return value;
}

export function callFunction({ function: written, args }: NonNullable<RunInput["call"]>): Value {
  const name = encodeUtf8(written);
  const cell = world.current.resolve(symbol(name));
  progress.at = undefined;
  if (!cell || cell.builtIn !== undefined || cell.isMacro) {
    const similar = closestName(name, world.current.cells.keys());
    const hint = similar ? `It does define ${similar}.` : `Define it with (defn ${name} [...] ...).`;
    raise("Error", `The program does not define a function ${name}`, hint);
  }
  return cell.fn(...args.map(fromJson));
}

/** Objects become maps with keywords for keys, as in `phel\json`. */
function fromJson(json: Json): Value {
  if (typeof json === "string") return encodeUtf8(json);
  if (typeof json === "number") return Number.isSafeInteger(json) ? json + 0 : new Float(json);
  if (json === null || typeof json === "boolean") return json;
  if (Array.isArray(json)) return Vector.from(json.map(fromJson));
  return HashMap.from(
    Object.entries(json).flatMap(([key, value]) => [keyword(encodeUtf8(key)), fromJson(value)]),
  );
}
