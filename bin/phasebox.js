#!/usr/bin/env node
// The launcher. isolated-vm needs Node 24, so under any other it starts again with the one from npm.
import { spawn } from "node:child_process";
import { existsSync } from "node:fs";
import module, { createRequire } from "node:module";
import { constants } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

function packagedNode() {
  const folder = dirname(createRequire(import.meta.url).resolve("node/package.json"));
  const binary = join(folder, "bin", process.platform === "win32" ? "node.exe" : "node");
  if (existsSync(binary)) return binary;
  console.error(
    `phasebox: Node 24 is needed, and this is ${process.version}. Use it, or run "npm rebuild node".`,
  );
  process.exit(1);
}

if (process.versions.node.startsWith("24.")) {
  // A launcher that was killed outright could not pass that on, but its channel closes.
  process.on("disconnect", () => process.kill(process.pid, "SIGKILL"));
  process.channel?.unref();
  // Compiling the dependencies is most of a short command's time.
  module.enableCompileCache();
  await import("../dist/bin/main.js");
} else {
  const stdio = ["inherit", "inherit", "inherit", "ipc"];
  const child = spawn(packagedNode(), [fileURLToPath(import.meta.url), ...process.argv.slice(2)], { stdio });
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => child.kill(signal));
  child.on("exit", (code, signal) => process.exit(code ?? 128 + constants.signals[signal]));
}
