// Doubles each line's number: all the input at once, and all the output at once.
const lines = require("fs").readFileSync(0).toString().trim().split("\n");
console.log(lines.map((line) => 2 * line).join("\n"));
