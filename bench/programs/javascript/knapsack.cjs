// The most value that fits in a bag, for items drawn from a fixed generator.
function main(input) {
  const [items, capacity] = input.split(" ").map(Number);
  const best = new Float64Array(capacity + 1);
  let state = 1;
  const draw = (bound) => (state = (state * 48_271) % 2_147_483_647) % bound;
  for (let item = 0; item < items; item++) {
    const weight = 1 + draw(1_000);
    const value = draw(1_000_000);
    for (let room = capacity; room >= weight; room--) {
      if (best[room - weight] + value > best[room]) best[room] = best[room - weight] + value;
    }
  }
  console.log(best[capacity]);
}
main(require("fs").readFileSync(0, "utf8"));
