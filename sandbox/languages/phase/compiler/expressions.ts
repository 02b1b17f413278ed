/** Emits JavaScript for the expressions of one function. */
import { BUILTIN_ARITIES, type BuiltinName, isBuiltin } from "../unit.ts";
import { FAST_PATHS } from "./fast-paths.ts";
import type { Scope } from "./scope.ts";
import { type Script, stringLiteral } from "./script.ts";
import type { Call, Expression, Logical, Name, Position } from "./syntax.ts";

export interface Emitted {
  code: string;
  type?: "number" | "boolean";
  /** Not a list that anything else refers to, so it can be held without a copy. */
  isUnshared?: boolean;
  /** A literal or a variable, which can be repeated in the generated code. */
  isSimple?: boolean;
}

/** The builtins whose result may be a part of their argument. */
const LENDERS = new Set<BuiltinName>(["get", "last", "min", "max"]);

export class ExpressionEmitter {
  /** Whether the code being emitted can run more than once, and so is worth a fast path. */
  isRepeated: boolean;
  readonly #script: Script;
  readonly #scope: Scope;
  #temporariesInUse = 0;
  #temporaryCount = 0;

  constructor(script: Script, scope: Scope) {
    this.#script = script;
    this.#scope = scope;
    this.isRepeated = scope.parent !== undefined;
  }

  /** The scratch variables that the function must declare. */
  get temporaries(): string[] {
    return ["t", ...Array.from({ length: this.#temporaryCount }, (_, index) => `t${index}`)];
  }

  emit(expression: Expression): Emitted {
    switch (expression.kind) {
      case "constant":
        return this.#constant(expression.value);
      case "name":
        return this.#name(expression);
      case "call":
        return this.#call(expression);
      case "and":
      case "or":
        return this.#logical(expression);
      case "not":
        return { code: `(!${this.condition(expression.operand)})`, type: "boolean", isUnshared: true };
      case "prn":
        return {
          code: this.invoke(expression, "print", this.emit(expression.operand).code),
          isUnshared: true,
        };
      case "list": {
        const items = expression.items.map((item) => this.held(item));
        return { code: this.invoke(expression, "list", `[${items.join()}]`), isUnshared: true };
      }
    }
  }

  /** JavaScript that is truthy when the expression is. */
  condition(expression: Expression): string {
    if (expression.kind === "and" || expression.kind === "or") {
      const operands = expression.operands.map((operand) => this.condition(operand));
      return `(${operands.join(expression.kind === "and" ? "&&" : "||")})`;
    }
    const { code, type } = this.emit(expression);
    return type ? code : `(typeof(t=${code})==="object"?t!==null&&t.length>0:t)`;
  }

  /** The expression's value, copied if it could be an alias. */
  held(expression: Expression): string {
    const { code, isUnshared } = this.emit(expression);
    if (isUnshared) return code;
    return `(typeof(t=${code})==="object"?${this.invoke(expression, "copy", "t")}:t)`;
  }

  /** A call into the runtime, whose errors point at `at`. */
  invoke(at: Position, name: Parameters<Script["use"]>[0], ...operands: string[]): string {
    return `(${this.#script.mark(at, this.#scope)}${this.#script.use(name)}(${operands.join()}))`;
  }

  /** Whether this is a call of the real builtin, with the right number of operands. */
  callsBuiltin({ callee: { name }, operands }: Call): boolean {
    return isBuiltin(name) && !this.#scope.resolve(name) && operands.length === BUILTIN_ARITIES[name];
  }

  #constant(value: bigint | string | boolean | null): Emitted {
    const facts = { isSimple: true, isUnshared: true };
    if (typeof value === "string") {
      this.#script.hasAstralText ||= /[\uD800-\uDFFF]/.test(value);
      return { code: stringLiteral(value), isUnshared: true };
    }
    if (typeof value !== "bigint")
      return { code: String(value), type: value === null ? undefined : "boolean", ...facts };
    if (Number.isSafeInteger(Number(value))) return { code: `(${value})`, type: "number", ...facts };
    // Hexadecimal, because converting to decimal and back is slow for a long literal.
    return {
      code: value < 0n ? `(-0x${(-value).toString(16)}n)` : `0x${value.toString(16)}n`,
      isUnshared: true,
    };
  }

  #name(name: Name): Emitted {
    const variable = this.#scope.resolve(name.name);
    if (!variable) return this.#call({ ...name, kind: "call", callee: name, operands: [] });
    const { reference } = variable;
    if (this.#scope.isSettled(variable)) return { code: reference, isSimple: true };
    const isValue = `${reference}!==undefined${variable.arities.size > 0 ? `&&typeof ${reference}!=="function"` : ""}`;
    return {
      code: `(${isValue}?${reference}:${this.invoke(name, "callBare", reference, stringLiteral(name.name), "depth")})`,
    };
  }

  #call(call: Call): Emitted {
    const { name } = call.callee;
    if (this.callsBuiltin(call)) return this.#builtin(name as BuiltinName, call);
    const variable = this.#scope.resolve(name);
    const count = call.operands.length;
    const reference =
      variable?.reference ??
      (isBuiltin(name) ? `${this.#script.use("builtinValue")}(${stringLiteral(name)})` : "undefined");
    const checked = this.invoke(call, "callable", reference, stringLiteral(name), String(count));
    const alwaysFits = variable?.arities.size === 1 && variable.arities.has(count);
    const callee = alwaysFits ? `(typeof ${reference}==="function"?${reference}:${checked})` : checked;
    const operands = ["depth+1", ...call.operands.map((operand) => this.emit(operand).code)];
    return { code: `(${callee}${this.#script.mark(call, this.#scope)}(${operands.join()}))` };
  }

  #builtin(name: BuiltinName, call: Call): Emitted {
    const facts: Omit<Emitted, "code"> = {
      type: name === "eq" || name === "not_eq" ? "boolean" : undefined,
      isUnshared: !LENDERS.has(name),
    };
    const general = (operands: string[]): string =>
      `builtins[${stringLiteral(name)}]${this.#script.mark(call, this.#scope)}(${operands.join()})`;
    const path = FAST_PATHS[name];
    if (!path || !this.isRepeated || !this.#script.takeFastPath()) {
      return { code: general(call.operands.map((operand) => this.emit(operand).code)), ...facts };
    }

    const inUseBefore = this.#temporariesInUse;
    const assignments: string[] = [];
    const operands = call.operands.map((operand) => {
      const { code, isSimple } = this.emit(operand);
      if (isSimple) return code;
      const temporary = this.#takeTemporary();
      assignments.push(`${temporary}=${code},`);
      return temporary;
    });
    this.#temporariesInUse = inUseBefore;
    const [first = "", second = ""] = operands;
    const shortcuts = path(first, second).map(([condition, result]) => `${condition}?${result}:`);
    return { code: `(${assignments.join("")}${shortcuts.join("")}${general(operands)})`, ...facts };
  }

  #logical({ kind, operands }: Logical): Emitted {
    const leading = operands.slice(0, -1);
    const last = this.emit(operands.at(-1) as Expression).code;
    if (kind === "and")
      return { code: `(${leading.map((operand) => this.condition(operand)).join("&&")}?${last}:false)` };
    const tests = leading.map((operand) => `${this.#script.use("isTruthy")}(t=${this.emit(operand).code})`);
    return { code: `(${tests.join("||")}?t:${last})` };
  }

  #takeTemporary(): string {
    this.#temporaryCount = Math.max(this.#temporaryCount, ++this.#temporariesInUse);
    return `t${this.#temporariesInUse - 1}`;
  }
}
