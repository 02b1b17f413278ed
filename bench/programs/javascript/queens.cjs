// In how many ways do n queens fit on a board?
const n = Number(require("fs").readFileSync(0, "utf8"));
const columns = new Array(n).fill(false);
const rising = new Array(2 * n).fill(false);
const falling = new Array(2 * n).fill(false);

function place(row) {
  if (row === n) return 1;
  let ways = 0;
  for (let column = 0; column < n; column++) {
    if (columns[column] || rising[row + column] || falling[row - column + n]) continue;
    columns[column] = rising[row + column] = falling[row - column + n] = true;
    ways += place(row + 1);
    columns[column] = rising[row + column] = falling[row - column + n] = false;
  }
  return ways;
}
console.log(place(0));
