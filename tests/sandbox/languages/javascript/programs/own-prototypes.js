Array.prototype.sum = function () { return this.reduce((a, b) => a + b, 0); };
Object.prototype.describe = function () { return "object"; };
String.prototype.splitNumbers = function () { return this.trim().split(/\s+/).map(Number); };
class Map { constructor() { this.cells = []; } }
Set = function () {};
const lines = [];
require("readline").createInterface({ input: process.stdin }).on("line", (line) => lines.push(line)).on("close", () => {
  setTimeout(() => console.log(lines[0].splitNumbers().sum(), new Map(), { a: [1] }, Buffer.from("a"), require("util").format("%d", 1)));
});
