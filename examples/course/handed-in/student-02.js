let rest = Math.abs(Number(require("node:fs").readFileSync(0, "utf8")));
let total = 0;
for (; rest > 0; rest = Math.floor(rest / 10)) total += rest % 10;
console.log(total);
