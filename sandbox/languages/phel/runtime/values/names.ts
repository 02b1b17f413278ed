/** Keywords and symbols. */
import type { HashMap } from "./hash-map.ts";

/** Where a form was read. */
export interface Position {
  file: string;
  line: number;
  column: number;
}

/** Made by `keyword` only, so that equal keywords are identical. */
export class Keyword {
  readonly namespace: string | null;
  readonly name: string;
  /** Without the colon. */
  readonly fullName: string;
  readonly hash: number;

  constructor(fullName: string) {
    [this.namespace, this.name] = splitName(fullName);
    this.fullName = fullName;
    this.hash = hashBytes(fullName);
  }
}

export class Sym {
  declare readonly namespace: string | null;
  declare readonly name: string;
  declare meta: HashMap | null;
  declare at: Position | undefined;

  constructor(namespace: string | null, name: string, at?: Position) {
    this.namespace = namespace;
    this.name = name;
    this.meta = null;
    this.at = at;
  }

  get fullName(): string {
    return this.namespace === null ? this.name : `${this.namespace}/${this.name}`;
  }
}

const keywords = new Map<string, Keyword>();
let generated = 0;

export function keyword(fullName: string): Keyword {
  let known = keywords.get(fullName);
  if (known === undefined) {
    known = new Keyword(fullName);
    keywords.set(fullName, known);
  }
  return known;
}

/** `symbol("phel\\core/str")` has a namespace, `symbol("x")` has none. */
export function symbol(fullName: string, at?: Position): Sym {
  const [namespace, name] = splitName(fullName);
  return new Sym(namespace, name, at);
}

export function gensym(prefix = "__phel_"): Sym {
  return new Sym(null, `${prefix}${++generated}`);
}

function splitName(fullName: string): [string | null, string] {
  const slash = fullName.indexOf("/");
  if (slash <= 0 || slash === fullName.length - 1) return [null, fullName];
  return [fullName.slice(0, slash), fullName.slice(slash + 1)];
}

/** FNV-1a, with the high bits folded in because a trie reads the low ones first. */
export function hashBytes(bytes: string): number {
  let hash = 0x811c9dc5 | 0;
  for (let index = 0; index < bytes.length; index++)
    hash = Math.imul(hash ^ bytes.charCodeAt(index), 0x1000193);
  return hash ^ (hash >>> 15);
}
