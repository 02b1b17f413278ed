/** Recognises the sources in a package that we cannot run. */
import { posix } from "node:path";

const FOREIGN_LANGUAGES = new Map(
  Object.entries({
    "C#": ["cs"],
    D: ["d"],
    Go: ["go"],
    Haskell: ["hs"],
    Java: ["java"],
    Julia: ["jl"],
    Kotlin: ["kt"],
    Lisp: ["lisp", "cl"],
    OCaml: ["ml"],
    Pascal: ["pas", "dpr"],
    Perl: ["pl"],
    PHP: ["php"],
    "Python 2": ["py2"],
    Ruby: ["rb"],
    Rust: ["rs"],
    Scala: ["scala"],
    Swift: ["swift"],
  }).flatMap(([name, extensions]) => extensions.map((extension) => [`.${extension}`, name])),
);

const STRING_OR_COMMENT = /("""|''')(?:\\.|[^\\])*?\1|(["'])(?:\\.|[^\\\n])*?\2|#[^\n]*/gs;

const OLD_SYNTAX: [RegExp, string][] = [
  [
    /(?:^|[:;])[ \t]*print(?:[ \t]+(?!(?:if|else|for|in|is|and|or)\b)[\w{]|[ \t]*(?:"|>>))/m,
    "it has print without parentheses",
  ],
  [/^[ \t]*except[ \t]+[\w.]+[ \t]*,[ \t]*[a-z]\w*[ \t]*:/m, "it has except with a comma"],
];
const OLD_FUNCTIONS = ["raw_input", "xrange"];

export function foreignLanguageOf(path: string): string | undefined {
  return FOREIGN_LANGUAGES.get(posix.extname(path).toLowerCase());
}

/** What shows that a Python source is Python 2, in words that follow "as". Nothing for Python 3. */
export function signOfPython2(source: string): { sign: string; isGuess: boolean } | undefined {
  const version = /^#!.*(?:python|pypy)([23])/.exec(source)?.[1];
  if (version) return version === "2" ? { sign: "its first line says", isGuess: false } : undefined;
  const code = source.replace(STRING_OR_COMMENT, (text) => (text.startsWith("#") ? "" : '""'));
  const syntax = OLD_SYNTAX.find(([pattern]) => pattern.test(code))?.[1];
  if (syntax) return { sign: syntax, isGuess: true };
  // A program for both versions defines these names, or asks which version runs it.
  if (/\b(?:NameError|version_info)\b/.test(code)) return undefined;
  const called = OLD_FUNCTIONS.find((name) => {
    const uses = [...code.matchAll(new RegExp(`(def[ \\t]+|\\.)?\\b${name}\\b([ \\t]*\\()?`, "g"))];
    return uses.length > 0 && uses.every(([, owner, call]) => call && !owner);
  });
  return called === undefined ? undefined : { sign: `it calls ${called}`, isGuess: true };
}
