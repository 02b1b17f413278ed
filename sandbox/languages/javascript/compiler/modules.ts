/** Turns `import` and `export` statements into calls on the unit's linkage, so that a module is a function. */
import type { AnyNode, ExportDefaultDeclaration, Identifier, Literal, Program } from "acorn";
import { type Import, LINKAGE, RESERVED } from "../unit.ts";
import type { Edits } from "./edits.ts";
import { declaredBy } from "./syntax.ts";

const NAMESPACES = `${RESERVED}Namespaces`;
const READ = `${RESERVED}Read`;
const READER = `(${NAMESPACES},${READ})=>`;
const DEFAULT = `${RESERVED}Default`;

export interface ModuleShape {
  imports: Import[];
  /** The code that declares the imported names and offers the exported ones. */
  prologue: string;
  exportedLocals: Set<string>;
}

export function shapeOf(program: Program): ModuleShape {
  const imports: Import[] = [];
  const bindings = new Map<string, string>();
  const exports = new Map<string, string>();
  const everythingFrom: number[] = [];

  /** Gives the code that reads a namespace, or one of its members. */
  function request(statement: AnyNode, source: Literal): (member?: string) => string {
    const names: string[] = [];
    const index = imports.push({ specifier: String(source.value), names, offset: statement.start }) - 1;
    return (member) => {
      if (member === undefined) return `${NAMESPACES}[${index}]`;
      names.push(member);
      return `${READ}(${NAMESPACES}[${index}],${JSON.stringify(member)})`;
    };
  }

  for (const statement of program.body) {
    if (statement.type === "ImportDeclaration") {
      const read = request(statement, statement.source);
      for (const specifier of statement.specifiers) {
        const { type, local } = specifier;
        const member = type === "ImportSpecifier" ? nameOf(specifier.imported) : "default";
        bindings.set(local.name, read(type === "ImportNamespaceSpecifier" ? undefined : member));
      }
    } else if (statement.type === "ExportNamedDeclaration") {
      const read = statement.source ? request(statement, statement.source) : String;
      for (const name of declaredBy(statement)) exports.set(name, name);
      for (const { local, exported } of statement.specifiers)
        exports.set(nameOf(exported), read(nameOf(local)));
    } else if (statement.type === "ExportAllDeclaration") {
      const read = request(statement, statement.source);
      if (statement.exported) exports.set(nameOf(statement.exported), read());
      else everythingFrom.push(imports.length - 1);
    } else if (statement.type === "ExportDefaultDeclaration") {
      exports.set("default", declaredBy(statement)[0] ?? DEFAULT);
    }
  }

  const assignments = [...bindings].map(([local, read]) => `${local}=${read}`);
  const getters = [...exports].map(([name, read]) => `[${JSON.stringify(name)}]:${READER}${read}`);
  const prologue = [
    bindings.size > 0 ? `let ${[...bindings.keys()].join()};` : "",
    bindings.size > 0 ? `${LINKAGE}.bind(${READER}{${assignments.join(";")}});` : "",
    `${LINKAGE}.export({${getters.join()}},[${everythingFrom.join()}]);`,
  ];
  return { imports, prologue: prologue.join(""), exportedLocals: new Set(exports.values()) };
}

/** Takes the module syntax out of a top-level statement, and has `visit` see the code that remains. */
export function unwrap(statement: AnyNode, edits: Edits, visit: (node: AnyNode) => void): void {
  if (!/^(?:Import|Export)/.test(statement.type)) {
    visit(statement);
    return;
  }
  const { declaration } = statement as Partial<ExportDefaultDeclaration>;
  if (!declaration) {
    edits.replace(statement, ";");
    return;
  }
  const isNameless = statement.type === "ExportDefaultDeclaration" && declaredBy(statement).length === 0;
  // As a property's value, a function without a name gets the name "default".
  edits.replace(
    { start: statement.start, end: declaration.start },
    isNameless ? `const ${DEFAULT}={default:` : ";",
  );
  visit(declaration);
  if (isNameless) edits.insert(declaration.end, "}.default;");
}

function nameOf(name: Identifier | Literal): string {
  return name.type === "Identifier" ? name.name : String(name.value);
}
