/** Resolves names to variables, and tracks which of them certainly hold a value. */
import { BUILTIN_ARITIES, isBuiltin } from "../unit.ts";
import type { Definition, Statement } from "./syntax.ts";

export interface Variable {
  name: string;
  /** JavaScript that reads or assigns it. It is numbered, so it holds nothing of the program's text. */
  reference: string;
  /** The parameter counts of the functions that it can hold. */
  arities: Set<number>;
  /** What it holds when its function is entered: the outer variable of the same name. */
  outer?: Variable;
  isParameter?: boolean;
}

/** Stands for every parameter count, for a variable that other compilations can assign. */
const ANY_ARITY = -1;

export class Scope {
  readonly variables = new Map<string, Variable>();
  readonly name: string;
  readonly parent: Scope | undefined;
  /** Top-level names live in cells that test code and later REPL entries share, not in JavaScript variables. */
  readonly isShared: boolean;
  readonly #depth: number;
  /** Variables that hold a value, not a function or nothing, at the point being compiled. */
  readonly #settled = new Set<Variable>();
  readonly #settledInOrder: Variable[] = [];

  private constructor(name: string, parent: Scope | undefined, isShared: boolean) {
    this.name = name;
    this.parent = parent;
    this.isShared = isShared;
    this.#depth = parent ? parent.#depth + 1 : 0;
  }

  static ofProgram(body: Statement[], isShared: boolean): Scope {
    const scope = new Scope("<program>", undefined, isShared);
    scope.#declareAssigned(body);
    return scope;
  }

  static ofFunction({ target, parameters, body }: Definition, parent: Scope): Scope {
    const scope = new Scope(target.name, parent, false);
    for (const { name } of parameters) {
      const variable = scope.#add(name, { arities: new Set(), isParameter: true });
      scope.settle(variable);
    }
    scope.#declareAssigned(body);
    return scope;
  }

  /** Nothing means a builtin that the program never hides, or a name that it never binds. */
  resolve(name: string): Variable | undefined {
    const own = this.variables.get(name);
    if (own) return own;
    return this.isShared ? this.#declare(name) : this.parent?.resolve(name);
  }

  isSettled(variable: Variable): boolean {
    return this.#settled.has(variable);
  }

  settle(variable: Variable): void {
    if (this.#settled.has(variable)) return;
    this.#settled.add(variable);
    this.#settledInOrder.push(variable);
  }

  unsettle(variable: Variable): void {
    this.#settled.delete(variable);
  }

  /** Compiles a block that may not run, so that what it assigns is not relied on afterwards. */
  maybe<Result>(compileBlock: () => Result): Result {
    const mark = this.#settledInOrder.length;
    const result = compileBlock();
    for (const variable of this.#settledInOrder.splice(mark)) this.unsettle(variable);
    return result;
  }

  /** A loop's later turns start after its body, so what the body unbinds or defines is in doubt from the top. */
  enterLoop(body: Statement[]): void {
    forEachAssignment(body, ({ kind, target }) => {
      if (kind === "for" || kind === "def") this.unsettle(this.resolve(target.name) as Variable);
    });
  }

  #declareAssigned(body: Statement[]): void {
    forEachAssignment(body, (statement) => {
      const variable = this.variables.get(statement.target.name) ?? this.#declare(statement.target.name);
      if (statement.kind === "def") variable.arities.add(statement.parameters.length);
    });
  }

  #declare(name: string): Variable {
    if (this.isShared) return this.#add(name, { arities: new Set([ANY_ARITY]) });
    const outer = this.parent?.resolve(name);
    const inherited = outer?.arities ?? (isBuiltin(name) ? [BUILTIN_ARITIES[name]] : []);
    return this.#add(name, { arities: new Set(inherited), outer });
  }

  #add(name: string, facts: Omit<Variable, "name" | "reference">): Variable {
    const number = this.variables.size;
    const variable = {
      name,
      reference: this.isShared ? `cells[${number}].value` : `v${this.#depth}_${number}`,
      ...facts,
    };
    this.variables.set(name, variable);
    return variable;
  }
}

/** Visits the statements that bind a name in this function, and not in the functions inside it. */
function forEachAssignment(
  body: Statement[],
  visit: (statement: Extract<Statement, { target: unknown }>) => void,
): void {
  for (const statement of body) {
    if ("target" in statement) visit(statement);
    if ("body" in statement && statement.kind !== "def") forEachAssignment(statement.body, visit);
  }
}
