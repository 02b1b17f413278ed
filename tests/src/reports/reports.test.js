import assert from "node:assert/strict";
import { it } from "node:test";
import fc from "fast-check";
import { makeSheet } from "../../../src/classes/sheet.ts";
import { REPORTS } from "../../../src/reports/formats.ts";
import { elementsOf } from "../../support/grading.js";

/** A class in which every text that a person could choose is `text`. */
function sheetWith(text) {
  const error = { type: text, message: text, file: text, line: 1, column: 1, trace: [] };
  const assertions = [true, false].map((passed) => ({ name: text, passed, message: text }));
  const shown = { name: text, group: text, message: text, hint: text, stdout: text, stderr: text };
  const test = { ...shown, error, assertions, verdict: "runtime_error", score: 0, maxScore: 1 };
  const result = {
    verdict: test.verdict,
    score: 0,
    maxScore: 1,
    unjudgedPoints: 0,
    error: null,
    warnings: [text],
    tests: [test],
  };
  const listings = [{ code: `${text.replaceAll("\n", "")}.` }];
  const student = { name: text, id: `${text}1`, program: text, late: true, warnings: [text], isFinal: true };
  const sheet = makeSheet(
    text,
    { tests: [{ name: text, points: 1 }], groups: [] },
    [text],
    [
      { ...student, result, listings },
      { ...student, result: { ...result, error }, listings },
      { ...student, fault: text },
    ],
  );
  return { ...sheet, missing: [{ name: text, id: text }] };
}

const pieces = ["<script>", "</pre>", "]]>", '"', "'", "&", "\0", "\x1b[2J", "\ud800", "\uffff", "\u202e"];
const unit = fc.constantFrom(...pieces, ..."=+-@,; \t\r\na😀");
const holds = (check) =>
  fc.assert(fc.property(fc.string({ unit, minLength: 1 }), check), { seed: 5, numRuns: 200 });

it("keeps text as text in JUnit XML", () => {
  const tags = (text) => elementsOf(REPORTS.junit(sheetWith(text))).map(({ tag }) => tag);
  holds((text) => assert.deepEqual(tags(text), tags("plain")));
  const elements = elementsOf(REPORTS.junit(sheetWith("<a> & 😀\r\n\0")));
  assert.equal(elements.find(({ tag }) => tag === "system-out").text, "<a> & 😀\r\n\uFFFD");
});

it("keeps text as text in HTML", () => {
  const tags = (text) => REPORTS.html(sheetWith(text)).match(/<[^>]*>/g);
  holds((text) => assert.deepEqual(tags(text), tags("plain")));
});

it("starts no formula in a CSV, whichever separator a spreadsheet goes by", () => {
  holds((text) => {
    const csv = REPORTS.csv(sheetWith(text));
    assert.doesNotMatch(csv, /[;\t\r\n][" ]*[=+\-@]/);
    const cells = csv.match(/"(?:[^"]|"")*"|[^,\r\n]+/g).map((cell) => cell.replace(/^"/, ""));
    for (const cell of cells) assert.doesNotMatch(cell, /^\s*[=+\-@]/);
  });
  assert.match(
    REPORTS.csv(sheetWith("=1+1")),
    /^\uFEFFstudent,.*,'=1\+1,id,program,late,warnings\r\n'=1\+1,/,
  );
});

it("sends a terminal no control characters, and keeps a student to a line", () => {
  const lineCount = (text) => REPORTS.table(sheetWith(text)).split("\n").length;
  holds((text) => {
    assert.doesNotMatch(REPORTS.table(sheetWith(text)).replaceAll("\n", ""), /[\p{Cc}\u202e]/u);
    assert.equal(lineCount(text), lineCount("plain"));
  });
});

it("gives Gradescope one student's results bare, and several by name", () => {
  const sheet = sheetWith("text");
  const students = ["__proto__", "other"].map((name) => ({ name, fault: "It is empty" }));
  const report = (count) => JSON.parse(REPORTS.gradescope({ ...sheet, students: students.slice(0, count) }));
  assert.deepEqual(report(1), { output: "Not graded: It is empty", output_format: "text" });
  assert.deepEqual(Object.keys(report(2)), ["__proto__", "other"]);
});

for (const [format, write] of Object.entries(REPORTS)) {
  it(`names the program, the id, lateness and every warning in ${format}`, () => {
    const sheet = sheetWith("text");
    const [student] = sheet.students;
    const result = { ...student.result, verdict: "accepted", warnings: ["about a run"] };
    const row = { ...student, id: "1001", program: "src/sum.js", warnings: ["about a file"], result };
    const report = write({ ...sheet, students: [row, { ...row, id: "1002" }] });
    for (const part of ["src/sum.js", "1001", "1002", "late", "about a run", "about a file"])
      assert.ok(report.includes(part), `${part} is not in ${report}`);
  });
}

it("shows the source beside a failure, with the line of the error marked", () => {
  const sheet = sheetWith("helper.js");
  const listings = [{ code: "first\nsecond" }, { file: "helper.js", code: "a < b\nend" }];
  const students = [{ ...sheet.students[0], listings }];
  assert.match(REPORTS.html({ ...sheet, students }), /<span>first<\/span>.*<mark>a &lt; b<\/mark><span>end/s);
  assert.doesNotMatch(REPORTS.json({ ...sheet, students }), /second/);
});
