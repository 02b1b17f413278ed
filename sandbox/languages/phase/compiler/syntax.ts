/** The tree that the parser builds. */

export interface Position {
  line: number;
  column: number;
}

export interface Name extends Position {
  kind: "name";
  name: string;
}

export interface Call extends Position {
  kind: "call";
  callee: Name;
  operands: Expression[];
}

export interface Logical extends Position {
  kind: "and" | "or";
  operands: Expression[];
}

export type Expression =
  | Name
  | Call
  | Logical
  | (Position & { kind: "constant"; value: bigint | string | boolean | null })
  | (Position & { kind: "list"; items: Expression[] })
  | (Position & { kind: "not" | "prn"; operand: Expression });

export interface Definition extends Position {
  kind: "def";
  target: Name;
  parameters: Name[];
  body: Statement[];
}

export interface For extends Position {
  kind: "for";
  target: Name;
  items: Expression;
  body: Statement[];
}

export type Statement =
  | Definition
  | For
  | (Position & { kind: "if" | "while"; condition: Expression; body: Statement[] })
  | (Position & { kind: "let"; target: Name; value: Expression })
  | (Position & { kind: "inc"; target: Name })
  | (Position & { kind: "return" | "expression"; value: Expression });
