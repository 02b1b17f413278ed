const { readFileSync } = require("node:fs");
const { digitsOf } = require("./digits.js");

console.log(digitsOf(readFileSync(0, "utf8")).reduce((total, digit) => total + digit, 0));
