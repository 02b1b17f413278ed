/** Hints for syntax errors that come from another language. */

const TYPE =
  "(?:int|long|short|float|double|char|bool|boolean|String|string|number|auto|void|List|ArrayList|vector)";
const TYPED_NAME = `\\b${TYPE}(?:<[^=(]*>|\\[\\])*\\s+([A-Za-z_$][\\w$]*)`;
const KEYWORD = "if|else|for|while|do|switch|case|function|return|let|const|var|class|new|try|catch";
const TEXT = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|`[^`]*`|\/\/.*/g;
const ELSE_IF = /\b(?:elseif|elif|elsif|ElseIf)\b/;
const LONGEST_LINE = 300;

type Habit = [pattern: RegExp, hint: string | ((match: string[], isTyped: boolean) => string | undefined)];

/** The first that fits the line wins. */
const HABITS: Habit[] = [
  [
    /^\s*(?:#include|using namespace)\b|\bcout\s*<</,
    'This looks like C or C++. Choose the language "c" or "cpp".',
  ],
  [
    /^\s*(?:import java\.|public (?:class|static void main)\b)/,
    "This looks like Java. Here statements need no class around them.",
  ],
  [/^\s*<\?php/, "This looks like PHP, not JavaScript."],
  [/^\s*#(?:\s|$)|\s#\s/, "A comment starts with //."],
  [ELSE_IF, "Write else if, as two words."],
  [
    /^\s*(?:def|func|fun|fn|sub)\s+([\w$]+)/,
    ([, name]) => `Define a function with function ${name}(...) { ... }.`,
  ],
  [
    /\bfor\s*\(?\s*(?:\w+ )?([\w$]+)\s+in\s+range\b/,
    ([, name]) => `Count with for (let ${name} = 0; ${name} < n; ${name}++) { ... }.`,
  ],
  [
    /\bforeach\s*\(|\bfor\s+[\w$]+\s+(?:in|of)\b|\bfor\s*\([\w\s]+:[^;=]+\)/,
    "Loop over a list with for (const item of list) { ... }.",
  ],
  [
    new RegExp(`${TYPED_NAME}\\s*\\(`),
    ([, name], isTyped) =>
      `Define a function with function ${name}(...)${isTyped ? ", and put its type after the brackets" : ", without types"}.`,
  ],
  [/\bcatch\s*\(\s*\w+\s+\w+|^\s*except\b/, "Write try { ... } catch (error) { ... }."],
  [
    new RegExp(`\\([^;]*${TYPED_NAME}\\s*[,)]`),
    ([, name], isTyped) =>
      isTyped
        ? `A type comes after the name, as in ${name}: number.`
        : `A parameter has no type: write just ${name}.`,
  ],
  [
    new RegExp(TYPED_NAME),
    ([, name], isTyped) =>
      `Declare a variable with let or const, as in let ${name}${isTyped ? ": number" : ""} = 0.`,
  ],
  [
    /^\s*(?:val|final|dim|my|local)\s+([\w$]+)|^\s*([\w$]+)\s*:=/i,
    ([, one, other]) => `Declare a variable with let or const, as in let ${one ?? other} = 0.`,
  ],
  [
    /[\w)\]"]\s+(and|or|AND|OR)\s+[\w(!"]/,
    ([, word]) => `Write ${word?.toLowerCase() === "and" ? "&&" : "||"} for ${word}.`,
  ],
  [/\bnot\s+[\w(]/, "Write ! for not, and !== for is not."],
  [/[\w)]\s+is\s+\w|[\w)]\s*<>\s*[\w"]/, "Compare with === and !==."],
  [
    new RegExp(`(?:^|[;{}=])\\s*(${KEYWORD})\\b(?!\\s*[.=])`, "i"),
    ([, word = ""]) =>
      word === word.toLowerCase() ? undefined : `Keywords are in lower case: write ${word.toLowerCase()}.`,
  ],
  [
    /^\s*(?:else\s+)?(if|while)\s+[^(\s]/,
    ([, word]) => `The condition goes in brackets and the body in braces: ${word} (...) { ... }.`,
  ],
  [
    /^\s*(?:if|else|while|for|class|try|function)\b[^?{]*:\s*$/,
    "A block goes in braces { ... }, with no colon.",
  ],
  [/\blambda\b[\w\s,]*:|[\w)]\s*->/, "Write an arrow function, as in (x) => x + 1. Members follow a dot."],
  [/^\s*(?:print|echo|puts)\s+[\w"$]/, "Print with console.log(...)."],
  [
    /^\s*from\s+[\w.]+\s+import\b|^\s*import\s+\w+\s*;?\s*$/,
    'Write import { name } from "module". Math and JSON need no import.',
  ],
  [/\bf""/, "Put values into text with backticks, not with an f before the quote."],
  [/^\s*@[\w$]/, (_, isTyped) => (isTyped ? undefined : 'Decorators need the language "typescript".')],
];

/** `line` is where the parser gave up. */
export function habitHint(line: string, source: string, isTyped: boolean): string | undefined {
  const code = line.slice(0, LONGEST_LINE).replace(TEXT, (text) => (text.startsWith("//") ? "" : '""'));
  for (const [pattern, hint] of HABITS) {
    const match = pattern.exec(code);
    const found = match && (typeof hint === "string" ? hint : hint(match, isTyped));
    if (found) return found;
  }
  // With its brace on the next line, `elseif (...)` reads as a call, and only the `else` after it fails.
  return /\belse\b/.test(code) && ELSE_IF.test(source) ? "Write else if, as two words." : undefined;
}
