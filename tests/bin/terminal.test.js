import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { after, it } from "node:test";
import { folderWith, LAUNCHER } from "../support/command.js";
import { eventually } from "../support/service.js";

// util-linux's `script` gives a command a real terminal.
const hasScript = /util-linux/.test(spawnSync("script", ["--version"]).stdout);
const skip = !hasScript && !process.env.CI && "needs the script command of util-linux";

for (const [name, code] of [
  ["ask.py", 'import sys\nname = input("Name? ")\nprint("Rest? ")\nprint(name, len(sys.stdin.read()))'],
  [
    "ask.c",
    '#include <stdio.h>\nint main(void) { char s[9]; int n = -1; printf("Name? "); scanf("%s", s); puts("Rest? "); while (getchar() != EOF) n++; printf("%s %d\\n", s, n); }',
  ],
]) {
  it(`shows each prompt of ${name} at a terminal before it waits`, { skip }, async () => {
    const command = `"${process.execPath}" "${LAUNCHER}" run ${name}`;
    const child = spawn("script", ["-qec", command, "/dev/null"], { cwd: folderWith({ [name]: code }) });
    after(() => child.kill());
    const exited = once(child, "close");
    let screen = "";
    child.stdout.on("data", (data) => {
      screen += data;
    });
    await eventually(() => screen.endsWith("Name? "), 120_000);
    child.stdin.write("Ada\n");
    await eventually(() => screen.includes("Rest? \r\n"));
    child.stdin.write("xy\n\x04");
    assert.deepEqual(await exited, [0, null]);
    assert.equal(screen, "Name? Ada\r\nRest? \r\nxy\r\nAda 3\r\n");
  });
}
