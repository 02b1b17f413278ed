import assert from "node:assert/strict";
import { join } from "node:path";
import { describe, it } from "node:test";
import { gradeClass } from "../../../src/classes/class.ts";
import { findHandIns } from "../../../src/classes/downloads/hand-ins.ts";
import { studentNames } from "../../../src/classes/downloads/names.ts";
import { assertMatches } from "../../support/cases.js";
import { folderWith } from "../../support/command.js";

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
  const handIns = await findHandIns(paths, { wishes: {}, note: assert.fail });
  assertMatches(await gradeClass({ languages: ["phase"] }, handIns, grade, options), [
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
