import { spawnSync } from "node:child_process";
import { createInterface } from "node:readline";
if (!process.execArgv.includes("--stack-size=2000")) {
  try {
    process.exit(spawnSync(process.execPath, ["--stack-size=2000", import.meta.filename], { stdio: "inherit" }).status);
  } catch (error) {
    console.log("failed", error);
    process.exit(1);
  }
}
for await (const line of createInterface({ input: process.stdin })) console.log([line]);
process.exitCode = 5;
