const { spawnSync } = require("node:child_process");
const fs = require("node:fs");

if (process.argv[2] === "child") {
  console.log(fs.readFileSync(0, "utf8").toUpperCase());
} else {
  fs.writeFileSync("input.txt", "from a file");
  const stdio = [fs.openSync("input.txt", "r"), fs.openSync("output.txt", "w"), "inherit"];
  const { status } = spawnSync(process.execPath, [__filename, "child"], { stdio });
  console.log(status, fs.readFileSync("output.txt", "utf8"));
}
