/** TypeScript has two kinds of decorator, which look alike where they are used and take different arguments. */

export type DecoratorStyle = "standard" | "experimental";

/** The comment with which TypeScript's playground sets the option. */
export function styleComment(style: DecoratorStyle): string {
  return `\n// @experimentalDecorators: ${style === "experimental"}\n`;
}

export function statedStyle(source: string): DecoratorStyle | undefined {
  const value = /^[ \t]*\/\/ *@experimentalDecorators\b(?:: *(\w+))?/im.exec(source);
  return value ? (value[1] === "false" ? "standard" : "experimental") : undefined;
}

const STANDARD_WORDS = /\wDecoratorContext\b|\.addInitializer\(/;
const EXPERIMENTAL_WORDS = /\b(?:Class|Method|Property|Parameter)Decorator\b|\bReflect\.\w+Metadata\b/;
const USE = /@(?:[\w$]+\.)*([\w$]+)(\s*[(<])?/g;
/** Where the parameters of the function that a factory gives begin. */
const RESULT = /(?:\breturn|=>)\s*(?:function\b[^(]{0,200}|<[^(]{0,200}>\s*)?\(/;
const MOST_NAMES = 50;
/** How much of a definition is read. */
const LONGEST_DEFINITION = 2_000;

/** Tells by the parameters of the decorators that `source` uses. `definitions` is the code that may define them. */
export function apparentStyle(source: string, definitions: string): DecoratorStyle | undefined {
  const isFactory = new Map(
    Array.from(source.matchAll(USE), ([, name = "", call]) => [name, call !== undefined]),
  );
  for (const [name, isCalled] of [...isFactory].slice(0, MOST_NAMES)) {
    const [, second, third] = parametersOf(name, isCalled, definitions);
    if (third) return "experimental";
    if (second)
      return /^\w*(?:key|name|prop)|:\s*(?:string|symbol|keyof|PropertyKey)/i.test(second)
        ? "experimental"
        : "standard";
  }
  if (STANDARD_WORDS.test(definitions)) return "standard";
  return EXPERIMENTAL_WORDS.test(definitions) ? "experimental" : undefined;
}

function parametersOf(name: string, isFactory: boolean, code: string): string[] {
  const start = code.search(
    new RegExp(`\\b(?:function|const|let|var)\\s+${name.replaceAll("$", "\\$")}(?![\\w$])`),
  );
  if (start < 0) return [];
  let text = code.slice(start, start + LONGEST_DEFINITION);
  // Type parameters may hold brackets of their own.
  text = text.replace(/^([^(<]*)<(?:=>|[^<>]|<[^<>]*>)*>(?=\s*\()/, "$1");
  const own = listAt(text.slice(text.indexOf("(") + 1));
  if (!isFactory) return own.items;
  const result = RESULT.exec(own.rest);
  return result ? listAt(own.rest.slice(result.index + result[0].length)).items : [];
}

/** Splits the text before a closing bracket at its outermost commas. */
function listAt(text: string): { items: string[]; rest: string } {
  const items = [""];
  let index = 0;
  for (let depth = 0; index < text.length; index++) {
    const character = text[index] as string;
    if ("([{<".includes(character)) depth++;
    else if (")]}>".includes(character) && text[index - 1] !== "=" && --depth < 0) break;
    if (character === "," && depth === 0) items.push("");
    else items[items.length - 1] += character;
  }
  const named = items.map((item) => item.trim()).filter((item) => item !== "" && !/^this\b/.test(item));
  return { items: named, rest: text.slice(index) };
}
