/** Each program in `programs/` must print and exit here as it does on the Node that runs this test. */
import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { describe, it } from "node:test";
import { folderWith } from "../../../support/command.js";
import { startApp } from "../../../support/service.js";

const { run } = await startApp();

const folder = new URL("programs/", import.meta.url);
const read = (name) => readFileSync(new URL(name, folder), "utf8");
const library = readdirSync(new URL("library", folder)).map((name) => `library/${name}`);
const packages = {
  "node_modules/plain/index.js": 'module.exports = ["plain", require("@scope/mapped/part/one")]',
  "node_modules/old/package.json": '{ "main": "lib/start" }',
  "node_modules/old/lib/start.js": 'module.exports = ["old", require("plain")]',
  "node_modules/old/node_modules/plain.js": 'module.exports = "nested"',
  "node_modules/@scope/mapped/package.json": JSON.stringify({
    exports: { ".": { import: "./new.mjs", require: "./old.cjs" }, "./part/*": "./parts/*.js" },
    imports: { "#one": "./parts/one.js" },
  }),
  "node_modules/@scope/mapped/new.mjs": 'import one from "#one"; export default ["imported", one]',
  "node_modules/@scope/mapped/old.cjs": 'module.exports = "required"',
  "node_modules/@scope/mapped/parts/one.js": "module.exports = 1",
};
const files = { ...packages, ...Object.fromEntries(library.map((name) => [name, read(name)])) };
const stdin = "3 4 5\r\nžaba 🐸\n\nlast";
const args = ["first", "--second"];

function runOnNode(name, code) {
  const cwd = folderWith({ ...files, [name]: code });
  const flags = name.endsWith(".ts") ? ["--experimental-transform-types"] : [];
  return new Promise((resolve) => {
    const child = execFile(process.execPath, [...flags, name, ...args], { cwd, env: {} }, (error, stdout) =>
      resolve({ stdout, exitCode: error?.code ?? 0 }),
    );
    child.stdin.on("error", () => {}).end(stdin);
  });
}

describe("the same as on Node", { concurrency: 2 }, () => {
  for (const name of readdirSync(folder).filter((entry) => entry !== "library")) {
    it(name, async () => {
      const code = read(name);
      const language = name.endsWith(".ts") ? "typescript" : "javascript";
      const [here, onNode] = await Promise.all([
        run({ language, code, stdin, args, files }),
        runOnNode(name, code),
      ]);
      assert.notEqual(onNode.stdout, "");
      assert.equal(here.stdout, onNode.stdout);
      assert.equal(here.exitCode, onNode.exitCode, here.stderr);
    });
  }
});
