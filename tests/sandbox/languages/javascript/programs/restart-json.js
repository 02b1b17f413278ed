const manifest = require("old/package.json");

console.log(manifest.main);
manifest.main = "changed";
console.log(require("old/package.json").main);
if (process.argv[2] !== "child")
  console.log(`${require("node:child_process").execFileSync(process.execPath, [__filename, "child"])}`);
