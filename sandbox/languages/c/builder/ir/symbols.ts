/** Decides which definition each of a program's names is linked to. */
import { OWN_PREFIX } from "../own-prefix.ts";
import { NAME, replaceGlobals } from "./syntax.ts";

const NOT_EXPORTED = "internal|private|available_externally|linkonce|weak_odr";
const DEFINITION = new RegExp(
  String.raw`^(?:define (?!${NOT_EXPORTED})[^@\n]*@(${NAME})\(|@(${NAME}) = (?!extern|${NOT_EXPORTED}))`,
  "gm",
);
/** Anything reserved, mangled or ours keeps its name. */
const PLAIN_NAME = /^(?!main$)[A-Za-z]\w*$/;
const FORMATTED = /^v?(?:(?:f|s|sn|as|d|w|fw|sw)?printf|[fs]?scanf)$/;
/** The C library's `long` has 32 bits, so a function of `long` is replaced by its twin for `long long`. */
const TWINS: [RegExp, string][] = [
  [/^(atol|(?:str|wcs)tou?l|ffsl)$/, "$1l"],
  [/^(labs|ldiv|lrint[fl]?|lround[fl]?)$/, "l$1"],
  [/^llvm\.(lround|lrint)\./, "llvm.l$1."],
];

/**
 * A program's own functions and variables get a prefix. One that is called `read` or `close` would otherwise replace
 * the C library's for the library itself, which shared libraries spare it elsewhere.
 */
export function linkNames(modules: string[]): string[] {
  const definedIn = (ir: string) => ir.matchAll(DEFINITION).map((match) => (match[1] ?? match[2]) as string);
  const own = new Set(modules.flatMap((ir) => [...definedIn(ir)].filter((name) => PLAIN_NAME.test(name))));
  return modules.map((ir) => {
    const renamed = replaceGlobals(ir, (name) => {
      if (own.has(name)) return `@${OWN_PREFIX}${name}`;
      if (FORMATTED.test(name)) return `@__lp64_${name}`;
      const twin = TWINS.find(([pattern]) => pattern.test(name));
      return twin && `@${name.replace(...twin)}`;
    });
    return withoutRepeatedDeclarations(renamed);
  });
}

/** A program may use both of two twins. */
function withoutRepeatedDeclarations(ir: string): string {
  const declared = new Set<string>();
  return ir.replace(new RegExp(String.raw`^declare [^@\n]*@(${NAME})\(.*`, "gm"), (line, name: string) =>
    declared.size < declared.add(name).size ? line : "",
  );
}
