const { execFile, spawn } = require("child_process");
if (process.argv[2] === "child") console.log(require("fs").readFileSync(0, "utf8").split("\n"));
else {
  const child = spawn(process.execPath, [process.argv[1], "child"]);
  process.stdin.pipe(child.stdin);
  child.stdout.pipe(process.stdout);
  child.on("close", () => execFile(process.execPath, [__filename, "child"], console.log).stdin.end("late"));
}
