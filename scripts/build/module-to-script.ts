import type { OutputChunk } from "rollup";
import { parseAst } from "rollup/parseAst";

type Name = { name: string } | { value?: unknown };

const keyOf = (key: Name): string => JSON.stringify("name" in key ? key.name : key.value);

/**
 * Rewrites a chunk's imports and exports as uses of `require` and `exports`. Imports become constants, which V8
 * folds into hot code, where CommonJS would look each one up at every use. So no export may ever be reassigned,
 * and no two chunks may import each other.
 */
export function moduleToScript({ code, fileName }: OutputChunk): string {
  const { body } = parseAst(code);
  const variables = body
    .flatMap((node) => (node.type === "VariableDeclaration" && node.kind === "let" ? node.declarations : []))
    .map(({ id }) => keyOf(id as Name));

  const statements = body.map((node) => {
    if (node.type === "ImportDeclaration") {
      const names = node.specifiers.map(
        (specifier) =>
          `${"imported" in specifier ? keyOf(specifier.imported) : "default"}: ${specifier.local.name}`,
      );
      return `const { ${names.join()} } = require(${node.source.raw});`;
    }
    const { start, end } = node as unknown as { start: number; end: number };
    if (node.type !== "ExportNamedDeclaration") return code.slice(start, end);
    const assignments = node.specifiers.map(({ local, exported }) => {
      if (node.source) return `exports[${keyOf(exported)}] = require(${node.source.raw})[${keyOf(local)}];`;
      if (variables.includes(keyOf(local)))
        throw new Error(`${fileName} exports the variable ${keyOf(local)}`);
      return `exports[${keyOf(exported)}] = ${(local as { name: string }).name};`;
    });
    return assignments.join("");
  });
  return `"use strict";${statements.join("\n")}`;
}
