/** Runs a request's test code against the program. */

import { TEST_FILE } from "../../../../../run.ts";
import { runSource } from "../../compiler/evaluation.ts";
import { context } from "../../context.ts";
import { CORE, isBuiltInNamespace, TEST } from "../../environment/built-ins.ts";
import { Cell } from "../../environment/cell.ts";
import { Namespace, world } from "../../environment/namespace.ts";
import type { Value } from "../../values/value.ts";
import { reporter } from "./reporter.ts";
import { runRemainingTests } from "./running.ts";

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
 * the macros of `phel\core` and `phel\test`, and the judges, always mean what they should.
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
    return isMacro ? namespace === TEST || namespace === CORE : namespace === CORE && JUDGES.has(name);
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
