import assert from "node:assert/strict";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, it } from "node:test";
import { gradeClass, studentNames } from "../../../src/grading/class/class.ts";
import { readSubmission } from "../../../src/grading/class/submission.ts";
import { assertMatches } from "../../support/cases.js";
import { folderWith } from "../../support/command.js";
import { zipWith } from "../../support/grading.js";

describe("students' names", () => {
  for (const [paths, names] of [
    [
      ["in/a.phs", "in/b.PHS", "in/c.zip", "in/d.e/"],
      ["a", "b", "c", "d.e"],
    ],
    [
      ["in/a/src/main.phs", "in/b/src/Main.phel"],
      ["a", "b"],
    ],
    [
      ["in/a.phs", "in/a.phel", "in/b.phs"],
      ["a.phs", "a.phel", "b"],
    ],
    [
      ["monday/a.phs", "friday/a.phs", "friday/b.phs"],
      ["monday/a.phs", "friday/a.phs", "b"],
    ],
    [
      ["in/a.phs", "in/a.phel"],
      ["a.phs", "a.phel"],
    ],
    [
      ["/in/a.phs", "/a.phs"],
      ["in", "/a.phs"],
    ],
    [["in/main.phs"], ["main"]],
  ]) {
    it(paths.join(" "), () => assert.deepEqual(studentNames(paths), names));
  }
});

describe("a submission of several files", () => {
  const files = {
    "work/Main.PHS": "prn 1\r\n",
    "work/lib/a.phs": "a",
    "work/words.txt": "w",
    "work/photo.png": "p",
  };
  const expected = { language: "phase", code: "prn 1\n", files: { "lib/a.phs": "a", "words.txt": "w" } };

  it("runs its main file, from a folder or a zip", async () => {
    const litter = { "__MACOSX/work/._Main.PHS": "\0", ".git/main.phs": "", "node_modules/index.phs": "" };
    for (const path of [folderWith({ ...files, ...litter }), await zipWith({ ...files, ...litter })])
      assert.deepEqual(await readSubmission(path, {}), expected);
  });

  it("needs to be told which to run when that is unclear", async () => {
    const folder = folderWith({ "one.phs": "1", "two.phs": "2" });
    await assert.rejects(readSubmission(folder, {}), /several programs \(one.phs, two.phs\).*--main/);
    for (const main of ["two", "TWO.phs"]) assert.equal((await readSubmission(folder, { main })).code, "2");
    await assert.rejects(readSubmission(folder, { main: "three" }), /no file three/);
  });

  it("cannot link to something outside itself", async () => {
    const folder = folderWith({ "model.phs": "prn 1", "student/notes.md": "" });
    symlinkSync("../model.phs", join(folder, "student/main.phs"));
    await assert.rejects(readSubmission(join(folder, "student"), {}), /link that leads out/);
  });
});

it("keeps each fault to its row, and marks ours as not final", async () => {
  const folder = folderWith({
    "a.phs": "fine",
    "b.phs": "trouble",
    "c.phs": Buffer.from([0x50, 0x4b, 0, 0, 0]),
    "d.phs": "#".repeat(2 ** 20 + 1),
    "e.pdf": "",
    "f.zip": "no zip",
    "g.phel": "",
  });
  const grade = async ({ code }) =>
    code === "fine" ? { tests: [] } : Promise.reject(new Error("No worker"));
  const paths = ["a.phs", "b.phs", "c.phs", "d.phs", "e.pdf", "f.zip", "g.phel", "h.phs"].map((name) =>
    join(folder, name),
  );
  const progress = [];
  const options = { concurrency: 3, onProgress: (done) => progress.push(done) };
  assertMatches(await gradeClass({ languages: ["phase"] }, paths, grade, options), [
    { name: "a", fault: undefined, isFinal: true },
    { fault: /no fault of the student: No worker/, isFinal: false },
    { fault: /not a text file/, isFinal: true },
    { fault: /larger than 1 MiB/ },
    { fault: /does not tell its language/ },
    { fault: /cannot be unzipped/ },
    { fault: /must be phase/ },
    { fault: /no such file/ },
  ]);
  assert.deepEqual(progress, [1, 2, 3, 4, 5, 6, 7, 8]);
});
