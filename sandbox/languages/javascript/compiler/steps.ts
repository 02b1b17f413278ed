/** The code that pays for steps. Its forms differ only in speed: each call and each loop turn costs one. */
import type { AnyNode } from "acorn";
import { METER, RESERVED } from "../unit.ts";
import { forEachChild } from "./syntax.ts";

/** Text to put before and after a node. */
export type Wrapping = [before: string, after: string];

export const STEP = `if(--${METER}.fuel<0)${METER}.refuel();`;
export const STEP_BEFORE_EXPRESSION: Wrapping = [`(--${METER}.fuel<0&&${METER}.refuel(),`, ")"];
export const STEP_BEFORE_STATEMENT: Wrapping = [`{${STEP}`, "}"];

export interface LoopMeter {
  loop: Wrapping;
  body: Wrapping;
}

const LEFT = `${RESERVED}Left`;
const ALLOWANCE = `${RESERVED}Allowance`;
const LABEL = `${RESERVED}Loops`;
const STOP_IF_SPENT = `if(${METER}.fuel<0)${METER}.refuel()`;

/**
 * V8 does not peel a loop that holds a call which has never run, and a tight one then takes twice as long.
 * So a loop that runs out of steps breaks, and the call comes after it.
 */
export const BREAKING: LoopMeter = {
  loop: ["{", `;${STOP_IF_SPENT}}`],
  body: [`{if(--${METER}.fuel<0)break;`, "}"],
};

/** Loops that are self-contained keep their count in a register, and pay when the outermost is left. */
export const COUNTING: LoopMeter = {
  loop: [
    `{let ${LEFT}=${METER}.fuel;const ${ALLOWANCE}=${LEFT};${LABEL}:try{`,
    `}finally{${METER}.fuel-=${ALLOWANCE}-${LEFT}}${STOP_IF_SPENT}}`,
  ],
  body: [`{if(--${LEFT}<0)break ${LABEL};`, "}"],
};

const HANDS_OVER_CONTROL =
  /^(?:ForIn|ForOf|Class|Function|Arrow|Call|New|Await|Yield|Tagged|Spread|Import|Try)/;

/**
 * Whether code calls nothing but `Math`. A getter or a `valueOf` may still run unseen: its steps are
 * counted, and the loop only stops later for them.
 */
export function isSelfContained(node: AnyNode): boolean {
  const callee = node.type === "CallExpression" ? node.callee : undefined;
  const owner = callee?.type === "MemberExpression" ? callee.object : undefined;
  let isContained =
    !HANDS_OVER_CONTROL.test(node.type) || (owner?.type === "Identifier" && owner.name === "Math");
  forEachChild(node, (child) => {
    isContained &&= isSelfContained(child);
  });
  return isContained;
}
