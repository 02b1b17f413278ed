/** The step meter. Generated code inlines its fast path: `if (--meter.fuel < 0) meter.refuel()`. */
import { MEBIBYTE } from "../limits.ts";
import { min } from "./originals.ts";
import { channel, exceed, state } from "./state.ts";

/** Fuel stays a small integer to V8, and under the default limit `refuel` is never compiled into a loop. */
const TANK_SIZE = 2 ** 30 - 1;

/** Steps that are allowed but not yet in the tank. */
let reserve = 0;

export const meter = {
  fuel: 0,
  refuel(): void {
    fillTank(reserve + meter.fuel);
  },
};

function fillTank(stepsLeft: number): void {
  if (state.halted || !(stepsLeft >= 0)) {
    stopMeter();
    exceed("steps");
  }
  meter.fuel = min(stepsLeft, TANK_SIZE) | 0;
  reserve = stepsLeft - meter.fuel;
  channel.steps[0] = stepsUsed();
}

export function startMeter(): void {
  fillTank(state.limits.steps);
}

/** For generated code that has left its loop by the time it calls `refuel`, and so cannot go on afterwards. */
export function takeAllFuel(): void {
  meter.fuel = asFuel(meter.fuel + reserve);
  reserve = 0;
}

/** A small integer to V8 if it can be one, as counting down in floating point is slower. */
function asFuel(steps: number): number {
  return steps < 2 ** 31 ? steps | 0 : steps;
}

export function stopMeter(): void {
  reserve = 0;
  meter.fuel = 0;
}

export function stepsUsed(): number {
  return state.limits.steps - reserve - meter.fuel;
}

/** Pays for a builtin's work before it is done. `steps` is a whole number, not negative, and may be huge. */
export function charge(steps: number): void {
  if (steps <= meter.fuel) meter.fuel = asFuel(meter.fuel - steps);
  else fillTank(reserve + meter.fuel - steps);
}

/** Refuses one allocation that could never fit, before V8 tries it and takes the worker down. */
export function requireMemory(bytes: number): void {
  if (bytes > state.limits.memoryMb * MEBIBYTE) exceed("memoryMb");
}
