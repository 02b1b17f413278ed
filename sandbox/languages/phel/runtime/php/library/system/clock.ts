/** The time as a program sees it. Sleeping moves this clock on instead of holding up a worker. */

let sleptMicroseconds = 0;

export const nowInMicroseconds = (): number => Date.now() * 1000 + sleptMicroseconds;

export const sleptMs = (): number => sleptMicroseconds / 1000;

export function sleep(microseconds: number): void {
  sleptMicroseconds += microseconds;
}
