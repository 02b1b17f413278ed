/** Decimal digits of floats, rounded as PHP rounds them. JavaScript differs only where there is a tie. */

const SIGNIFICANT_DIGITS = 15;
const FIRST_EXPONENTIAL = 1e21;

const ROUND_HALF_UP = 1;
const ROUND_HALF_DOWN = 2;
const ROUND_HALF_EVEN = 3;

const endsEven = (digits: string): boolean => /[02468]\.?$/.test(digits);

/** A finite float that is not negative, to `places` decimals (99 at most), with ties to even. */
export function fixedDigits(value: number, places: number): string {
  if (value >= FIRST_EXPONENTIAL) return `${BigInt(value)}${(0).toFixed(places).slice(1)}`;
  if ((value * 2 ** (places + 1)) % 2 === 1) {
    const truncated = value.toFixed(places + 1).slice(0, -1);
    if (endsEven(truncated)) return places === 0 ? truncated.slice(0, -1) : truncated;
  }
  return value.toFixed(places);
}

/** The first `count` significant digits, with ties to even, and the first one's power of ten. */
export function significantDigits(value: number, count: number): [digits: string, exponent: number] {
  const split = (places: number): [string, number] => {
    const [mantissa = "", exponent] = value.toExponential(places).split("e");
    return [mantissa.replace(".", ""), Number(exponent)];
  };
  const [exact, exponent] = split(100);
  const truncated = exact.slice(0, count);
  return /^50*$/.test(exact.slice(count)) && endsEven(truncated) ? [truncated, exponent] : split(count - 1);
}

function roundToWhole(value: number, mode: number): number {
  const floor = Math.floor(value);
  if (value - floor !== 0.5) return Math.round(value);
  if (mode === ROUND_HALF_UP) return floor + 1;
  if (mode === ROUND_HALF_DOWN) return floor;
  return (floor % 2 === 0) === (mode === ROUND_HALF_EVEN) ? floor : floor + 1;
}

/** Rounds the number as it was written, to 15 digits, so that 1.005 becomes 1.01. */
export function roundDecimal(value: number, places: number, mode: number = ROUND_HALF_UP): number {
  if (!Number.isFinite(value) || value === 0) return value;
  const shift = Math.max(-400, Math.min(400, places));
  const scaled = shiftPoint(Math.abs(value), shift);
  if (scaled >= 10 ** SIGNIFICANT_DIGITS) return value;
  const isNearTie = Math.abs((scaled % 1) - 0.5) <= scaled * 1e-14;
  const written = isNearTie && scaled < 1e14 ? Number(scaled.toPrecision(SIGNIFICANT_DIGITS)) : scaled;
  return Math.sign(value) * shiftPoint(roundToWhole(written, mode), -shift);
}

function shiftPoint(value: number, places: number): number {
  // Powers of ten are exact up to the 22nd.
  if (Math.abs(places) <= 22) return places >= 0 ? value * 10 ** places : value / 10 ** -places;
  const [mantissa, exponent] = value.toExponential().split("e");
  return Number(`${mantissa}e${Number(exponent) + places}`);
}
