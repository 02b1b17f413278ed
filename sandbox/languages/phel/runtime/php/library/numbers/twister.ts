/** MT19937, so that a program that calls `mt_srand` draws the very numbers that it would in PHP. */

const SIZE = 624;
const SHIFT = 397;

/** Gives 32 bits at each call. */
export function mersenneTwister(seed: number): () => number {
  const words = new Uint32Array(SIZE);
  const at = (index: number): number => words[index % SIZE] as number;
  words[0] = seed;
  for (let index = 1; index < SIZE; index++) {
    words[index] = Math.imul(1812433253, at(index - 1) ^ (at(index - 1) >>> 30)) + index;
  }
  let position = 0;
  return () => {
    const joined = (at(position) & 0x80000000) | (at(position + 1) & 0x7fffffff);
    let bits = at(position + SHIFT) ^ (joined >>> 1) ^ (joined & 1 ? 0x9908b0df : 0);
    words[position] = bits;
    position = (position + 1) % SIZE;
    bits ^= bits >>> 11;
    bits ^= (bits << 7) & 0x9d2c5680;
    bits ^= (bits << 15) & 0xefc60000;
    return (bits ^ (bits >>> 18)) >>> 0;
  };
}
