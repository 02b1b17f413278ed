/** Questions about a syntax tree. */
import type { AnyNode, ExpressionStatement, Pattern } from "acorn";

export function forEachChild(node: AnyNode, visit: (child: AnyNode) => void): void {
  for (const part of Object.values(node)) {
    if (Array.isArray(part)) {
      for (const child of part) if (child) visit(child);
    } else if (typeof part?.type === "string") visit(part);
  }
}

export function withoutParentheses(node: AnyNode): AnyNode {
  return node.type === "ParenthesizedExpression" ? withoutParentheses(node.expression) : node;
}

export function isFunction({ type }: AnyNode): boolean {
  return (
    type === "FunctionDeclaration" || type === "FunctionExpression" || type === "ArrowFunctionExpression"
  );
}

/** The variables that a pattern declares or assigns to. */
export function namesIn(pattern: Pattern | AnyNode | null): string[] {
  switch (pattern?.type) {
    case "Identifier":
      return [pattern.name];
    case "ObjectPattern":
      return pattern.properties.flatMap((part) => namesIn(part.type === "Property" ? part.value : part));
    case "ArrayPattern":
      return pattern.elements.flatMap(namesIn);
    case "RestElement":
      return namesIn(pattern.argument);
    case "AssignmentPattern":
      return namesIn(pattern.left);
    default:
      return [];
  }
}

export function declaredBy(statement: AnyNode | null | undefined): string[] {
  switch (statement?.type) {
    case "VariableDeclaration":
      return statement.declarations.flatMap(({ id }) => namesIn(id));
    case "FunctionDeclaration":
    case "ClassDeclaration":
      return statement.id ? [statement.id.name] : [];
    case "ImportDeclaration":
      return statement.specifiers.map(({ local }) => local.name);
    case "ExportNamedDeclaration":
    case "ExportDefaultDeclaration":
      return declaredBy(statement.declaration);
    default:
      return [];
  }
}

/** Where a body's own code starts: a `"use strict"` only counts if nothing comes before it. */
export function afterDirectives(body: AnyNode[], start: number): number {
  const firstStatement = body.findIndex((statement) => !("directive" in statement));
  return (firstStatement < 0 ? body.at(-1) : body[firstStatement - 1])?.end ?? start;
}

/** The expression statements that can be the last to run, declarations aside. */
export function lastExpressions(statement: AnyNode | null | undefined): ExpressionStatement[] {
  switch (statement?.type) {
    case "ExpressionStatement":
      return [statement];
    case "Program":
    case "BlockStatement":
      return lastExpressions(statement.body.findLast(({ type }) => !/Declaration$|^Empty/.test(type)));
    case "IfStatement":
      return [statement.consequent, statement.alternate].flatMap(lastExpressions);
    case "TryStatement":
      return [statement.block, statement.handler?.body].flatMap(lastExpressions);
    default:
      return [];
  }
}
