const { execFileSync, execSync, spawnSync } = require("child_process");
if (process.env.ROLE === "reader") {
  require("readline").createInterface({ input: process.stdin }).on("line", (line) => console.log([line])).on("close", () => setTimeout(process.exit, 2, 4));
} else if (process.argv[2] === "echo") console.log(require("fs").readFileSync(0, "utf8").toUpperCase());
else if (process.argv[2] === "fail") null.x;
else {
  setTimeout(console.log, 1, "timer");
  process.nextTick(console.log, "tick");
  console.log(execFileSync(process.execPath, ["--stack-size=2000", __filename, "echo"], { input: "abc", encoding: "utf8" }));
  console.log(`${execSync(`ulimit -s 8000; "${process.execPath}" ${__filename} echo`, { input: "def" })}`);
  console.log(`${execFileSync(process.execPath, ["-e", `(${() => console.log(process.argv.slice(1))})()`, "x"])}`);
  const failed = spawnSync(process.execPath, [__filename, "fail"]);
  console.log(failed.status, /TypeError/.test(failed.stderr));
  console.log(spawnSync(process.execPath, [__filename], { stdio: "inherit", env: { ROLE: "reader" } }).status, process.env.ROLE);
}
