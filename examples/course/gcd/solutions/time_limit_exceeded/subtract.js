export function gcd(first, second) {
  let [a, b] = [first, second];
  while (b !== 0) [a, b] = a > b ? [a - b, b] : [a, b - a];
  return a;
}
