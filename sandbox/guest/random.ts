/** The only randomness a program gets: the sfc32 generator, started from the request's seed. */

const TWO_TO_32 = 2 ** 32;
/** Rounds thrown away so that neighbouring seeds share nothing. */
const MIXING_ROUNDS = 15;

let first = 0;
let second = 0;
let third = 0;
let counter = 0;

export function seedRandom(seed: number): void {
  first = 0;
  second = seed | 0;
  third = (seed / TWO_TO_32) | 0;
  counter = 1;
  for (let round = 0; round < MIXING_ROUNDS; round++) randomUint32();
}

export function randomUint32(): number {
  const result = (((first + second) | 0) + counter) | 0;
  counter = (counter + 1) | 0;
  first = second ^ (second >>> 9);
  second = (third + (third << 3)) | 0;
  third = (((third << 21) | (third >>> 11)) + result) | 0;
  return result >>> 0;
}

/** Uniform in [0, 1), with all 53 bits. */
export function randomFloat(): number {
  return ((randomUint32() >>> 11) * TWO_TO_32 + randomUint32()) / 2 ** 53;
}

/** Uniform in [0, bound), by rejection, which has no bias. */
export function randomBelow(bound: bigint): bigint {
  const bits = (bound - 1n).toString(2).length;
  for (;;) {
    let digits = "0x";
    for (let drawn = 0; drawn < bits; drawn += 32) digits += randomUint32().toString(16).padStart(8, "0");
    const candidate = BigInt.asUintN(bits, BigInt(digits));
    if (candidate < bound) return candidate;
  }
}
