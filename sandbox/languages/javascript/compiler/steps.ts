/** The code that pays for steps. Its forms differ only in speed: each call and each loop turn costs one. */
import type { AnyNode } from "acorn";
import { METER, RESERVED } from "../unit.ts";
import { forEachChild } from "./syntax.ts";

/** Text to put before and after a node. */
export type Wrapping = [before: string, after: string];

export const STEP = `if(--${METER}.fuel<0)${METER}.refuel();`;
export const STEP_BEFORE_EXPRESSION: Wrapping = [`(--${METER}.fuel<0&&${METER}.refuel(),`, ")"];
export const STEP_BEFORE_STATEMENT: Wrapping = [`{${STEP}`, "}"];

const TURNS = `${RESERVED}Turns`;
const ALLOWANCE = `${RESERVED}Allowance`;
const STOP_IF_SPENT = `if(${METER}.fuel<0)${METER}.refuel()`;

/**
 * V8 does not peel a loop that holds a call which has never run, and a tight one then takes twice as long.
 * So a loop that runs out of steps breaks, and the call comes after it.
 */
const BREAKING = {
  loop: ["{", `;${STOP_IF_SPENT}}`],
  body: [`{if(--${METER}.fuel<0)break;`, "}"],
} satisfies LoopMeter;

/** Where nothing else spends steps, the count can stay in a register, and be paid when the loop is left. */
const COUNTING = {
  loop: [
    `{let ${TURNS}=0;const ${ALLOWANCE}=${METER}.fuel;try{`,
    `}finally{${METER}.fuel-=${TURNS}}${STOP_IF_SPENT}}`,
  ],
  body: [`{if(++${TURNS}>${ALLOWANCE})break;`, "}"],
} satisfies LoopMeter;

interface LoopMeter {
  loop: Wrapping;
  body: Wrapping;
}

export function meterFor(loop: AnyNode): LoopMeter {
  let isSelfContained = true;
  function inspect(node: AnyNode): void {
    isSelfContained &&= !handsOverControl(node);
    if (isSelfContained) forEachChild(node, inspect);
  }
  forEachChild(loop, inspect);
  return isSelfContained ? COUNTING : BREAKING;
}

const RUNS_OTHER_CODE = /^(?:For|While|DoWhile|Class|New|Await|Yield|Tagged|Spread|ImportExpression)/;

/** A getter or a `valueOf` may run unseen. Its steps are still counted; the loop only stops later for them. */
function handsOverControl(node: AnyNode): boolean {
  if (node.type !== "CallExpression") return RUNS_OTHER_CODE.test(node.type);
  const { callee } = node;
  return !(
    callee.type === "MemberExpression" &&
    callee.object.type === "Identifier" &&
    callee.object.name === "Math"
  );
}
