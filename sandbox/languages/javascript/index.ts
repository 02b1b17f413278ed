import type { Language } from "../language.ts";
import { NODE_VERSION } from "./unit.ts";

export const javascript: Language = {
  name: "JavaScript",
  version: NODE_VERSION,
  extensions: [".js", ".mjs", ".cjs"],
  runtime: "javascript",
  freshState: "context",
  printsErrors: true,
  testPattern: /(?<![.\w$])[xf]?(?:test|it|describe)(?:\.\w+)*\s*[(`]|^assert\b/m,
  deepStackPattern: /--stack[-_]size|stackSizeMb/,
  warmUp: `
    const twice = (x) => x * 2;
    const text = require("fs").readFileSync(0, "utf8");
    const lines = require("readline").createInterface({ input: process.stdin });
    lines.on("line", () => {}).on("close", () => process.stdout.write(text));
    for (const n of [1, 2]) console.log("twice", twice(n), [n]);
    1;`,
  loadCompiler: async () => (await import("./compiler/index.ts")).createCompiler(),
};

export const typescript: Language = {
  ...javascript,
  name: "TypeScript",
  version: "5.9.0",
  extensions: [".ts", ".mts", ".cts"],
  warmUp: `
    import * as os from "os";
    interface Named<Name extends string> { name?: Name }
    enum Colour { Red }
    class Point implements Named<"point"> { constructor(readonly x: number[] = []) {} }
    if (os.EOL) new Point([Colour.Red as number]);
    ${javascript.warmUp}`,
  rareWarmUp: {
    needs: /(?<![\w"'`/]|\* )@[\w$(]|\baccessor /,
    code: "function mark(method: unknown, context: unknown) {}\nclass Marked { @mark method(): void {} }",
  },
  async loadCompiler() {
    const { createCompiler } = await import("./compiler/index.ts");
    return createCompiler((await import("./compiler/typescript.ts")).removeTypes);
  },
};
