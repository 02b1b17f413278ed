const depth = (n) => (n === 0 ? 0 : 1 + depth(n - 1));
if (process.send) console.log(require("fs").readFileSync(0, "utf8").length, depth(30_000), process.argv.slice(2), process.execArgv, require.main === module);
else require("child_process").fork(__filename, ["again"], { execArgv: ["--stack-size=6000"] }).on("exit", (code) => console.log("exit", code));
