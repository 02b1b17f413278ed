// Many answers are right, so there are no .out files, and `_expected` is null.
export function check(input, _expected, actual) {
  const [, first, second] = /^(\d+)\s+(\d+)$/.exec(actual.trim()) ?? [];
  if (!first) return [false, "Print two whole numbers."];
  const product = Number(first) * Number(second);
  if (product !== Number(input)) return [false, `Their product is ${product}.`];
  return Math.min(first, second) > 1 ? true : [0.25, "Both factors must be above 1."];
}
