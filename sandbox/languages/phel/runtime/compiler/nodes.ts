/** What the analyser makes of a form, and the emitter turns into JavaScript. */
import type { Cell } from "../environment/cell.ts";
import type { Position } from "../values/names.ts";
import type { Inliner } from "./inlining.ts";
import type { Frame, Local } from "./scope.ts";

/** A function of the runtime. It may deal in more than values: cursors, say. */
export type Helper = (...args: never[]) => unknown;

export interface Loop {
  kind: "loop";
  locals: Local[];
  values: Node[];
  body: Node;
  /** Whether any `recur` comes back to it. */
  repeats: boolean;
  at: Position;
}

export interface Call {
  kind: "call";
  callee: Node;
  args: Node[];
  inliner?: Inliner;
  at: Position;
}

export interface Arity {
  parameters: Local[];
  /** Whether the last parameter takes all further arguments. */
  isVariadic: boolean;
  references: number[];
  frame: Frame;
  body: Node;
}

export interface Catch {
  className: string;
  local: Local;
  body: Node;
}

export type Node =
  | { kind: "constant"; value: unknown }
  /** A peek is a read whose user cannot keep the value, so that a PHP array stays with its owner. */
  | { kind: "local"; local: Local; isPeek?: boolean }
  | { kind: "global"; cell: Cell; at: Position }
  | { kind: "bind" | "assign"; local: Local; value: Node }
  | { kind: "do"; steps: Node[] }
  | { kind: "if"; test: Node; consequent: Node; alternative: Node }
  | Loop
  | { kind: "recur"; loop: Loop; values: Node[] }
  | { kind: "each"; cursor: Node; local: Local; body: Node; at: Position }
  /** Leaves the innermost `each`. */
  | { kind: "break" }
  | { kind: "fn"; name: string; arities: Arity[]; at: Position }
  | Call
  | { kind: "try"; body: Node; catches: Catch[]; cleanup: Node | undefined }
  | { kind: "yield"; value: Node };

export const NIL: Node = { kind: "constant", value: null };

export function constant(value: unknown): Node {
  return { kind: "constant", value };
}

export function read(local: Local): Node {
  local.reads++;
  return { kind: "local", local };
}

export function bind(local: Local, value: Node): Node {
  local.source = value;
  return { kind: "bind", local, value };
}

export function assign(local: Local, value: Node): Node {
  local.isChanged = true;
  return { kind: "assign", local, value };
}

/** Has the value of its last step. */
export function sequence(steps: Node[]): Node {
  return { kind: "do", steps };
}

export function invoke(helper: Helper, args: Node[], at: Position, inliner?: Inliner): Call {
  return { kind: "call", callee: constant(helper), args, inliner, at };
}

/** The same read, for a user that cannot keep the value. */
export function peek(node: Node): Node {
  if (node.kind === "local") return { ...node, isPeek: true };
  if (node.kind !== "global") return node;
  const { cell, at } = node;
  return invoke(() => cell.peek(), [], at);
}
