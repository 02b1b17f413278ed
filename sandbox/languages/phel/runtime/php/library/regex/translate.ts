/** Rewrites a PCRE pattern as a JavaScript one, so that V8's compiled matcher does the work. */
import { posixClass, propertyClass, shorthandClass, wordBoundary } from "./classes.ts";

export interface Translation {
  source: string;
  /** JavaScript's number for each of PCRE's groups. They differ where an atomic group needs one more. */
  groups: number[];
  /** By PCRE's number. */
  names: Map<number, string>;
  /** JavaScript's number for the empty group that marks `\K`. */
  restart: number | undefined;
}

/** The pattern is wrong in PCRE too. */
export class MalformedPattern extends Error {}
/** The pattern is right, but JavaScript has no way to say it. */
export class UnsupportedPattern extends Error {}

const CONTROL_ESCAPES = new Map(Object.entries({ a: 7, e: 27, f: 12, n: 10, r: 13, t: 9 }));
const END_OR_LAST_NEWLINE = "(?=\\n?$)";
const OTHER_ESCAPES = new Map(
  Object.entries({
    A: "^",
    z: "$",
    Z: END_OR_LAST_NEWLINE,
    N: "[^\\n]",
    R: "(?:\\r\\n|(?!\\r\\n)[\\n-\\r\\x85\\u2028\\u2029])",
    X: "(?:\\r\\n|\\P{M}\\p{M}*)",
    E: "",
  }),
);

// Groups get their numbers at the end, as a possessive quantifier puts one before those it follows.
const capture = (label: number | string): string => `(@${label};`;
const reference = (label: number | string): string => `#${label};`;

function literal(point: number): string {
  const character = String.fromCodePoint(point);
  return /[a-z0-9]/i.test(character) ? character : `\\u{${point.toString(16)}}`;
}

class Translator {
  readonly names = new Map<number, string>();
  groupCount = 0;
  private atomicCount = 0;
  private position = 0;
  private readonly pattern: string;
  private readonly unicode: boolean;
  private readonly foldsThroughout: boolean;
  private modifiers: Set<string>;

  constructor(pattern: string, modifiers: string) {
    this.pattern = pattern;
    this.modifiers = new Set(modifiers);
    this.unicode = this.modifiers.has("u");
    this.foldsThroughout = this.modifiers.has("i");
  }

  whole(): string {
    const source = this.alternatives();
    if (this.position < this.pattern.length) throw new MalformedPattern("unmatched closing parenthesis");
    return source;
  }

  /** Consumes what a sticky expression matches here. */
  private take(expression: RegExp): RegExpExecArray | null {
    expression.lastIndex = this.position;
    const match = expression.exec(this.pattern);
    if (match) this.position = expression.lastIndex;
    return match;
  }

  private nextPoint(): number {
    const point = this.pattern.codePointAt(this.position);
    if (point === undefined) throw new MalformedPattern("the pattern ends too early");
    this.position += point > 0xffff ? 2 : 1;
    return point;
  }

  private skipComments(): void {
    this.take(this.modifiers.has("x") ? /(?:[\t-\r ]|#[^\n]*|\(\?#[^)]*\))*/y : /(?:\(\?#[^)]*\))*/y);
  }

  private alternatives(): string {
    let source = "";
    for (this.skipComments(); (this.pattern[this.position] ?? ")") !== ")"; this.skipComments()) {
      const setting = this.take(/\(\?([imsxnUJ]*)(?:-([imsxnUJ]*))?\)/y);
      if (setting) this.setModifiers(setting);
      else if (this.take(/\|/y)) source += "|";
      else source += this.quantified(this.atom());
    }
    return source;
  }

  private setModifiers([, added = "", removed = ""]: RegExpExecArray): void {
    this.modifiers = new Set([...this.modifiers, ...added].filter((letter) => !removed.includes(letter)));
  }

  private quantified(atom: string): string {
    this.skipComments();
    const [, quantifier, greed] = this.take(/([*+?]|\{\d+(?:,\d*)?\})([+?]?)/y) ?? [];
    if (quantifier === undefined) return atom;
    if (greed === "+") return this.atomic(atom + quantifier);
    return atom + quantifier + ((greed === "?") !== this.modifiers.has("U") ? "?" : "");
  }

  /** A lookahead never gives back what it matched. */
  private atomic(source: string): string {
    const label = `atomic ${this.atomicCount++}`;
    return `(?:(?=${capture(label)}${source}))${reference(label)})`;
  }

  private atom(): string {
    if (this.take(/\(/y)) return this.group();
    const source = this.simpleAtom();
    const folds = this.modifiers.has("i");
    return folds === this.foldsThroughout ? source : `(?${folds ? "" : "-"}i:${source})`;
  }

  private simpleAtom(): string {
    const point = this.nextPoint();
    switch (String.fromCodePoint(point)) {
      case "\\":
        return this.escape();
      case "[":
        return this.characterClass();
      case ".":
        return this.modifiers.has("s") ? "[\\s\\S]" : "[^\\n]";
      case "^":
        return this.modifiers.has("m") ? "(?:^|(?<=\\n)(?!$))" : "^";
      case "$":
        if (this.modifiers.has("m")) return "(?=\\n|$)";
        return this.modifiers.has("D") ? "$" : END_OR_LAST_NEWLINE;
      case "*":
      case "+":
      case "?":
        throw new MalformedPattern("quantifier does not follow a repeatable item");
      default:
        return literal(point);
    }
  }

  private group(): string {
    const named = this.take(/\?P=(\w+)\)/y);
    if (named) return reference(`name ${named[1]}`);
    if (this.take(/\?(?:[R&]|P>|[+-]?\d)/y)) throw new UnsupportedPattern("recursion");
    if (this.take(/\?\(/y)) throw new UnsupportedPattern("a conditional group");
    if (this.take(/\?\|/y)) throw new UnsupportedPattern("a branch reset group");
    if (this.take(/\*[A-Z]/y)) throw new UnsupportedPattern("a backtracking verb");
    const outer = this.modifiers;
    const opening = this.take(/\?>/y) ? undefined : this.groupOpening();
    const body = this.alternatives();
    if (!this.take(/\)/y)) throw new MalformedPattern("missing closing parenthesis");
    this.modifiers = outer;
    return opening === undefined ? this.atomic(body) : `${opening}${body})`;
  }

  private groupOpening(): string {
    const look = this.take(/\?<?[=!]/y);
    if (look) return `(${look[0]}`;
    const setting = this.take(/\?([imsxnUJ]*)(?:-([imsxnUJ]*))?:/y);
    if (setting) this.setModifiers(setting);
    const name = setting ? undefined : this.take(/\?(?:P?<|')([a-z_]\w*)[>']/iy)?.[1];
    if (setting || (name === undefined && this.modifiers.has("n"))) return "(?:";
    if (name !== undefined && !this.modifiers.has("J") && [...this.names.values()].includes(name)) {
      throw new MalformedPattern("two named subpatterns have the same name");
    }
    this.groupCount++;
    if (name !== undefined) this.names.set(this.groupCount, name);
    return capture(this.groupCount);
  }

  private escape(): string {
    const numbered = this.take(/([1-9]\d*)|g\{(-?\d+)\}|g(-?\d+)/y);
    if (numbered) {
      const number = Number(numbered[1] ?? numbered[2] ?? numbered[3]);
      if (number < 0) return reference(this.groupCount + 1 + number);
      if (number < 10 || number <= this.groupCount) return reference(number);
      this.position = numbered.index;
    }
    const named = this.take(/(?:k[<{']|g\{)(\w+)[>}']/y);
    if (named) return reference(`name ${named[1]}`);
    const quoted = this.take(/Q(.*?)(?:\\E|$)/sy);
    if (quoted) return Array.from(quoted[1] ?? "", (text) => literal(text.codePointAt(0) ?? 0)).join("");
    if (this.take(/K/y)) return `${capture("restart")})`;
    if (this.take(/G/y)) throw new UnsupportedPattern("\\G");
    const letter = this.take(/[bBAzZNRXE]/y)?.[0];
    if (letter) return OTHER_ESCAPES.get(letter) ?? wordBoundary(letter === "B", this.unicode);
    return this.setEscape() ?? literal(this.characterEscape());
  }

  private setEscape(): string | undefined {
    const property = this.take(/([pP])(?:\{(\^?)([\w&]+)\}|([A-Z]))/y);
    if (property) {
      const [, letter, caret, long, short = ""] = property;
      return propertyClass(long ?? short, (letter === "P") !== (caret === "^"));
    }
    const letter = this.take(/[dwshv]/iy)?.[0];
    return letter && shorthandClass(letter, this.unicode);
  }

  private characterEscape(): number {
    const coded = this.take(/x\{([\da-fA-F]+)\}|x([\da-fA-F]{0,2})|o\{([0-7]+)\}|([0-7]{1,3})|c([ -~])/y);
    if (coded) {
      const [, longHex, hex = longHex, longOctal, octal = longOctal, control] = coded;
      if (control) return control.toUpperCase().charCodeAt(0) ^ 64;
      const point = octal ? Number.parseInt(octal, 8) : Number.parseInt(hex || "0", 16);
      if (point > (this.unicode ? 0x10ffff : 0xff)) throw new MalformedPattern("code point is too large");
      return point;
    }
    const letter = this.take(/[a-z]/iy)?.[0];
    const point = letter ? CONTROL_ESCAPES.get(letter) : this.nextPoint();
    if (point === undefined) throw new MalformedPattern("unrecognized character follows \\");
    return point;
  }

  private characterClass(): string {
    let source = this.take(/\^/y) ? "[^" : "[";
    do {
      const first = this.classMember();
      source += typeof first === "string" ? first : literal(first);
      if (typeof first === "number" && this.take(/-(?!\])/y)) {
        const last = this.classMember();
        if (typeof last === "string") throw new MalformedPattern("invalid range in character class");
        source += `-${literal(last)}`;
      }
    } while (!this.take(/\]/y));
    return `${source}]`;
  }

  /** A code point, or the source of a set. */
  private classMember(): number | string {
    const posix = this.take(/\[:(\^?)([a-z]+):\]/y);
    if (posix) {
      const set = posixClass(posix[2] ?? "", posix[1] === "^", this.unicode);
      if (set === undefined) throw new MalformedPattern("unknown POSIX class name");
      return set;
    }
    if (!this.take(/\\/y)) return this.nextPoint();
    return this.take(/b/y) ? 8 : (this.setEscape() ?? this.characterEscape());
  }
}

/** `pattern` comes without its delimiters. The result needs the `v` flag, and `i` if `modifiers` has it. */
export function translate(pattern: string, modifiers: string): Translation {
  const translator = new Translator(pattern, modifiers);
  const numbers = new Map([["0", 0]]);
  let count = 0;
  const numbered = translator.whole().replace(/@([\w ]+);/g, (_mark, label: string) => {
    numbers.set(label, ++count);
    const name = translator.names.get(Number(label));
    if (name !== undefined) numbers.set(`name ${name}`, count);
    return "";
  });
  const source = numbered.replace(/#([\w -]+);/g, (_mark, label: string) => {
    if (!numbers.get(label)) throw new MalformedPattern("reference to non-existent subpattern");
    return `(?:\\${numbers.get(label)})`;
  });
  const groups = Array.from(
    { length: translator.groupCount + 1 },
    (_, group) => numbers.get(`${group}`) ?? 0,
  );
  return { source, groups, names: translator.names, restart: numbers.get("restart") };
}
