/** Emits JavaScript for statements and functions, with the step meter inlined. */
import { isBuiltin, MAXIMUM_CALL_DEPTH } from "../unit.ts";
import { ExpressionEmitter } from "./expressions.ts";
import { Scope, type Variable } from "./scope.ts";
import { type Script, stringLiteral } from "./script.ts";
import type { Call, Definition, For, Name, Position, Statement } from "./syntax.ts";

const STEP = "if(--meter.fuel<0)meter.refuel();";

export class StatementEmitter {
  readonly #script: Script;
  readonly #scope: Scope;
  readonly #expressions: ExpressionEmitter;

  constructor(script: Script, scope: Scope) {
    this.#script = script;
    this.#scope = scope;
    this.#expressions = new ExpressionEmitter(script, scope);
  }

  /** The top level. It leaves its names in cells, where a `call` and test code find them. */
  program(body: Statement[]): string {
    const code = `let result=null;program:{${this.#block(body)}}`;
    const variables = [...this.#scope.variables.values()];
    const names = `[${variables.map(({ name }) => stringLiteral(name)).join()}]`;
    const start = `const depth=0;let ${this.#expressions.temporaries.join()};`;
    if (this.#scope.isShared)
      return `${start}const cells=${names}.map(${this.#script.use("cellOf")});${code}return result`;
    const values = `[${variables.map(({ reference }) => reference).join()}]`;
    return `${start}${this.#declarations()}${code}${this.#script.use("publish")}(${names},${values});return result`;
  }

  #function({ body }: Definition): string {
    const code = this.#block(body);
    const parameters = [...this.#scope.variables.values()].filter(({ isParameter }) => isParameter);
    const signature = ["depth", ...parameters.map(({ reference }) => reference)].join();
    // On an unmarked line, so that what fails here is blamed on the call.
    const entry = `\nif(depth>${MAXIMUM_CALL_DEPTH})${this.#script.use("tooDeep")}();${STEP}`;
    return `function(${signature}){${entry}let ${this.#expressions.temporaries.join()};${this.#declarations()}${code}return null}`;
  }

  #declarations(): string {
    const initial = ({ name, outer }: Variable): string =>
      outer?.reference ??
      (isBuiltin(name) ? `${this.#script.use("builtinValue")}(${stringLiteral(name)})` : "undefined");
    const locals = [...this.#scope.variables.values()].filter(({ isParameter }) => !isParameter);
    return locals.map((variable) => `var ${variable.reference}=${initial(variable)};`).join("");
  }

  #block(body: Statement[]): string {
    return body.map((statement) => `${this.#step(statement)}${this.#statement(statement)}`).join("");
  }

  #step(at: Position): string {
    return `${this.#script.mark(at, this.#scope)}${STEP}`;
  }

  #statement(statement: Statement): string {
    const expressions = this.#expressions;
    switch (statement.kind) {
      case "expression":
        return `${expressions.emit(statement.value).code};`;
      case "return": {
        const { code } = expressions.emit(statement.value);
        return this.#scope.parent ? `return(${code});` : `result=${code};break program;`;
      }
      case "let":
        return this.#assign(statement.target, expressions.held(statement.value));
      case "inc": {
        const { target } = statement;
        const { reference } = this.#variable(target);
        const isSmall = `typeof ${reference}==="number"&&${reference}<${Number.MAX_SAFE_INTEGER}`;
        const general = expressions.invoke(target, "increment", reference, stringLiteral(target.name));
        return this.#assign(target, `${isSmall}?${reference}+1:${general}`);
      }
      case "if":
        return `if(${expressions.condition(statement.condition)}){${this.#scope.maybe(() => this.#block(statement.body))}}`;
      case "while":
        return this.#loop(statement.body, () => {
          const condition = expressions.condition(statement.condition);
          return `while(${condition}){${this.#step(statement)}${this.#block(statement.body)}}`;
        });
      case "for":
        return this.#for(statement);
      case "def": {
        const variable = this.#variable(statement.target);
        const inner = new StatementEmitter(this.#script, Scope.ofFunction(statement, this.#scope));
        this.#scope.unsettle(variable);
        return `${variable.reference}=${inner.#function(statement)};`;
      }
    }
  }

  #for(loop: For): string {
    const { items } = loop;
    const isCount =
      items.kind === "call" && items.callee.name === "seq" && this.#expressions.callsBuiltin(items);
    const { header, item } = isCount ? this.#counting(items) : this.#walking(loop);
    const code = this.#loop(
      loop.body,
      () => `${header}{${this.#step(loop)}${this.#assign(loop.target, item)}${this.#block(loop.body)}}`,
    );
    const variable = this.#variable(loop.target);
    this.#scope.unsettle(variable);
    return `{${code}}${variable.reference}=undefined;`;
  }

  /** A loop over `seq` never builds the list. */
  #counting(call: Call): { header: string; item: string } {
    const bounds = call.operands.map((operand) => this.#expressions.emit(operand).code);
    const range = this.#expressions.invoke(call, "range", ...bounds);
    return {
      header: `const{from,count,isSmall}=${range};for(let index=0;index<count;index++)`,
      item: `isSmall?from+index:builtins["+"](from,index)`,
    };
  }

  #walking({ items }: For): { header: string; item: string } {
    const snapshot = this.#expressions.invoke(items, "walkable", this.#expressions.held(items));
    return {
      header: `const items=${snapshot};for(let index=0;index<items.length;index++)`,
      item: "items[index]",
    };
  }

  #loop(body: Statement[], emitLoop: () => string): string {
    const wasRepeated = this.#expressions.isRepeated;
    this.#expressions.isRepeated = true;
    this.#scope.enterLoop(body);
    const code = this.#scope.maybe(emitLoop);
    this.#expressions.isRepeated = wasRepeated;
    return code;
  }

  #assign(target: Name, value: string): string {
    const variable = this.#variable(target);
    this.#scope.settle(variable);
    return `${variable.reference}=${value};`;
  }

  #variable({ name }: Name): Variable {
    return this.#scope.resolve(name) as Variable;
  }
}
