import type { Language } from "../language.ts";

export const phel: Language = {
  name: "Phel",
  version: "0.29.0",
  extensions: [".phel"],
  runtime: "phel",
  freshState: "runtime",
  warmUp: "(println (+ 1 2))",
  // Macros are the program's own code, so the real compiler lives in the isolate and gets the source as it is.
  loadCompiler: async () => (source) => `(${JSON.stringify(source)})`,
};
