// The cheapest way across a square grid, with a binary heap.
class Heap {
  items = [];
  constructor(isBefore) {
    this.isBefore = isBefore;
  }
  push(item) {
    let index = this.items.push(item) - 1;
    while (index > 0 && this.isBefore(item, this.items[(index - 1) >> 1])) {
      this.items[index] = this.items[(index - 1) >> 1];
      index = (index - 1) >> 1;
    }
    this.items[index] = item;
  }
  pop() {
    const { items } = this;
    const first = items[0];
    const last = items.pop();
    let index = 0;
    for (let child = 1; child < items.length; child = 2 * index + 1) {
      if (child + 1 < items.length && this.isBefore(items[child + 1], items[child])) child++;
      if (!this.isBefore(items[child], last)) break;
      items[index] = items[child];
      index = child;
    }
    if (items.length > 0) items[index] = last;
    return first;
  }
}

const size = Number(require("fs").readFileSync(0, "utf8"));
const toll = (row, column) => 1 + (((row * 31 + column * 17) ^ (row * column)) % 97);
const cost = Array.from({ length: size }, () => new Array(size).fill(Infinity));
const heap = new Heap((left, right) => left.spent < right.spent);
heap.push({ row: 0, column: 0, spent: (cost[0][0] = 0) });
while (heap.items.length > 0) {
  const { row, column, spent } = heap.pop();
  if (spent > cost[row][column]) continue;
  for (const [down, right] of [[0, 1], [1, 0], [0, -1], [-1, 0]]) {
    const next = { row: row + down, column: column + right, spent };
    if (next.row < 0 || next.row >= size || next.column < 0 || next.column >= size) continue;
    next.spent += toll(next.row, next.column);
    if (next.spent >= cost[next.row][next.column]) continue;
    cost[next.row][next.column] = next.spent;
    heap.push(next);
  }
}
console.log(cost[size - 1][size - 1]);
