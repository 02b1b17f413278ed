import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { assertMatches } from "../support/cases.js";
import { folderWith, phasebox } from "../support/command.js";
import { startApp } from "../support/service.js";

const KEY = "ordinary-key-0123456789";
const ADMIN_KEY = "admin-key-0123456789abc";
const { url, http, logLines } = await startApp({ PHASEBOX_API_KEYS: KEY, PHASEBOX_ADMIN_KEYS: ADMIN_KEY });
const cwd = folderWith({
  "double.json": JSON.stringify({
    tests: [
      { stdin: "2", expectedStdout: "4" },
      { stdin: "5", expectedStdout: "10", hidden: true },
    ],
  }),
  "right.phs": "prn (* 2 (int input))\nreturn 'done'",
  "wrong.js": "console.log(4)",
});
const remotely = (line, options) => phasebox([...line.split(" "), "--url", url], { cwd, ...options });
const answered = (path) => logLines.filter((line) => JSON.parse(line).path === path).length;

describe("with --url", { concurrency: 2 }, () => {
  it("runs a program on the service, with its input", async () => {
    assertMatches(await remotely(`run -p right.phs --key ${KEY}`, { stdin: "21" }), {
      stdout: "42\n'done'\n",
      code: 0,
    });
    assert.ok(answered("/run") > 0);
  });

  it("grades a class there, with the key from the environment", async () => {
    const { stdout } = await remotely("grade double.json right.phs wrong.js --format json", {
      env: { PHASEBOX_KEY: KEY },
    });
    assertMatches(JSON.parse(stdout).students, [{ result: { score: 2 } }, { result: { score: 1 } }]);
    assert.equal(answered("/grade"), 2);
  });

  it("stores a problem there, given an admin's key", async () => {
    assertMatches(await remotely(`problem import double.json --key ${KEY}`), { stderr: /admin/, code: 2 });
    assertMatches(await remotely(`problem import double.json --key ${ADMIN_KEY}`), {
      stdout: /Stored/,
      code: 0,
    });
    await http.get("/problems/double").auth(KEY, { type: "bearer" }).expect(200);
  });

  it("says once that a key is wrong, without repeating it", async () => {
    const { stderr, code } = await remotely("grade double.json right.phs wrong.js --key not-the-key");
    assert.match(stderr, /^phasebox: .*key.*\n$/);
    assert.deepEqual([code, stderr.includes("not-the-key")], [2, false]);
  });

  it("names an address that is no URL", async () => {
    assertMatches(await phasebox(["run", "right.phs", "--url", "nowhere"], { cwd }), {
      stderr: /^phasebox: .*--url.*\n$/,
      code: 2,
    });
  });
});
