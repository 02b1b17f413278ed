// The edit distance of two generated words of n letters.
const n = Number(require("fs").readFileSync(0, "utf8"));
const word = (stride) => Array.from({ length: n }, (_, index) => "acgt"[((index * stride) % 101) % 4]).join("");

function distance(from, to) {
  let above = Array.from({ length: to.length + 1 }, (_, index) => index);
  for (let row = 1; row <= from.length; row++) {
    const current = [row];
    for (let column = 1; column <= to.length; column++) {
      const change = from[row - 1] === to[column - 1] ? 0 : 1;
      current[column] = Math.min(above[column] + 1, current[column - 1] + 1, above[column - 1] + change);
    }
    above = current;
  }
  return above[to.length];
}
console.log(distance(word(7), word(13)));
