// How many primes are there up to n, and what is their sum modulo a prime?
const n = Number(require("fs").readFileSync(0, "utf8"));
const isComposite = new Uint8Array(n + 1);
let count = 0;
let sum = 0;
for (let candidate = 2; candidate <= n; candidate++) {
  if (isComposite[candidate]) continue;
  count++;
  sum = (sum + candidate) % 1_000_000_007;
  for (let multiple = candidate * candidate; multiple <= n; multiple += candidate) isComposite[multiple] = 1;
}
console.log(count, sum);
