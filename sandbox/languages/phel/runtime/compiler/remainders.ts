/**
 * `(% (* a b) m)` and `(% (+ (* a b) c) m)` are the heart of hashes, random numbers and counting modulo a prime.
 * The product passes 2^53, and would need a bigint that is thrown away at once. With 32-bit operands it can neither
 * fail nor overflow, so it is put off, unseen, until the remainder can be computed from its parts.
 */
import { multiply, remainderOfProduct } from "../php/arithmetic.ts";
import type { Position } from "../values/names.ts";
import { INLINERS, type Inliner, smallInts } from "./inlining.ts";
import type { Call, Node } from "./nodes.ts";
import type { Local } from "./scope.ts";
import type { Script } from "./script.ts";

/** The call that computes a node, if it is of that operator. Adds the `let` names on the way to `names`. */
function origin(node: Node, operator: string, names: Local[]): Call | undefined {
  const source = node.kind === "local" ? node.local.source : node;
  if (source?.kind !== "call" || source.inliner !== INLINERS.get(operator) || source.args.length !== 2)
    return undefined;
  if (node.kind === "local") names.push(node.local);
  return source;
}

/** Looks at a call of `%`, and if its dividend is such a product, changes how all the calls involved are written. */
export function fuseRemainder(remainder: Call): void {
  const names: Local[] = [];
  const dividend = remainder.args[0] as Node;
  const sum = origin(dividend, "+", names);
  const place = sum && !origin(sum.args[0] as Node, "*", []) ? 1 : 0;
  const product = origin(sum ? (sum.args[place] as Node) : dividend, "*", names);
  if (!product) return;

  /** The code of a, b and c. */
  let parts: string[] = [];
  /** Whether a name is used elsewhere is known only once the whole form has been analysed. */
  const rewrite = (
    call: Call,
    fused: (operands: string[], plain: Plain, script: Script, at: Position) => string,
  ): void => {
    const inliner = call.inliner as Inliner;
    const write: Inliner["write"] = (operands, slow, script, at) => {
      const plain: Plain = (given) => inliner.write(given, slow, script, at);
      const isPrivate = names.every((local) => local.reads === 1 && !local.isChanged);
      return isPrivate ? fused(operands, plain, script, at) : plain(operands);
    };
    call.inliner = { ...inliner, write };
  };

  rewrite(product, (operands, plain, script) => {
    parts = [...operands, "0"];
    return choose(smallInts(...operands), "undefined", () => plain(operands), script);
  });
  if (sum) {
    rewrite(sum, (operands, plain, script) => {
      const [putOff, addend] = [operands[place], operands[1 - place] as string];
      parts[2] = addend;
      const whole = `${putOff}??${script.constant(multiply)}(${parts[0]},${parts[1]})`;
      const otherwise = (): string => plain(operands.with(place, script.store(whole)));
      return choose(`${putOff}===undefined&&${smallInts(addend)}`, "undefined", otherwise, script);
    });
  }
  rewrite(remainder, (operands, plain, script, at) => {
    const fused = `${script.constant(remainderOfProduct)}(${parts},${operands[1]})`;
    return choose(`${operands[0]}===undefined`, fused, () => plain(operands), script, at);
  });
}

/** Writes the call as it would be otherwise. */
type Plain = (operands: string[]) => string;

function choose(
  condition: string,
  value: string,
  otherwise: () => string,
  script: Script,
  at?: Position,
): string {
  const result = script.newName();
  script.add(`let ${result};if(${condition})${result}=${value};else{`, at);
  script.add(`${result}=${otherwise()}}`);
  return result;
}
