import type { Language } from "../language.ts";

/** What it uses is in the code cache, and is not compiled again for each run. */
const WARM_UP = `def (twice x):
    return * x 2
for (n (seq 0 (int '2'))):
    prn (twice n)
prn (+ (- 3 2) (len (str 1)))
return [1 'a']
`;

export const phase: Language = {
  name: "Phase",
  version: "1.0.0",
  extensions: [".phs"],
  runtime: "phase",
  freshState: "runtime",
  testPattern: /^def \(test/m,
  warmUp: WARM_UP,
  loadCompiler: async () => (await import("./compiler/index.ts")).compile,
  needsMoreLines: (entry) => /^\s*(?:if|while|for|def)\b/.test(entry) && !/\n\s*$/.test(entry),
};

/** Prints as the 2019 interpreter did, for expected outputs that were made with it. */
export const phaseClassic: Language = { ...phase, name: "Phase (classic printing)" };
