// Makes a fresh clone ready to run. Plain JavaScript, because Node 24 is one of the things it installs.
import { execSync } from "node:child_process";
import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";

const BUILD_INPUTS = ["bin", "routes", "src", "sandbox", "scripts", "web", "package.json"];

function changedAt(path) {
  if (!existsSync(path)) return 0;
  const status = statSync(path);
  if (!status.isDirectory()) return status.mtimeMs;
  return Math.max(status.mtimeMs, ...readdirSync(path).map((name) => changedAt(join(path, name))));
}

// A pull may have brought new dependencies.
if (changedAt("node_modules/.package-lock.json") < changedAt("package-lock.json")) {
  execSync("npm ci --include=dev", { stdio: "inherit" });
}
if (changedAt("dist/.built") < Math.max(...BUILD_INPUTS.map(changedAt))) {
  execSync("npm run build --silent", { stdio: "inherit" });
}
