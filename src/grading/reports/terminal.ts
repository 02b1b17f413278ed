/** Tables for a terminal. */
import stringWidth from "string-width";
import { hardestFirst, passedCount, passRate, rounded, type Sheet } from "../class/sheet.ts";
import { excerpt } from "../excerpt.ts";
import { remark, verdictInWords } from "./feedback.ts";

const CELL_LENGTH = 200;
const HARDEST_SHOWN = 3;

/** A student's text must not move the cursor, recolour the screen or turn the line round. */
export function printable(text: string): string {
  return text.replace(/[\t\n]+/g, " ").replace(/[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu, "\uFFFD");
}

/** The first row is the heading. The columns that `numeric` names are set to the right. */
export function table(rows: string[][], numeric: number[]): string {
  const cells = rows.map((row) => row.map((cell) => printable(excerpt(cell, CELL_LENGTH))));
  const widths: number[] = [];
  for (const row of cells)
    for (const [column, cell] of row.entries())
      widths[column] = Math.max(widths[column] ?? 0, stringWidth(cell));
  const pad = (cell: string, column: number): string => {
    const space = " ".repeat((widths[column] as number) - stringWidth(cell));
    return numeric.includes(column) ? space + cell : cell + space;
  };
  return cells.map((row) => `${row.map(pad).join("  ").trimEnd()}\n`).join("");
}

export function terminalReport(sheet: Sheet): string {
  const { students, tests, maxScore, meanScore } = sheet;
  const rows = students.map((student) => {
    const { name, result } = student;
    if (!result) return [name, "", "", "not graded", remark(student)];
    const score = `${rounded(result.score)}/${rounded(maxScore)}`;
    return [
      name,
      score,
      `${passedCount(student)}/${tests.length}`,
      verdictInWords(result.verdict),
      remark(student),
    ];
  });
  const graded = students.filter(({ result }) => result).length;
  const hardest = hardestFirst(sheet)
    .filter((test) => passRate(test) < 1)
    .slice(0, HARDEST_SHOWN)
    .map(({ name, passed, judged }) => `${printable(name)} (${passed} of ${judged} passed)`);
  const mean = meanScore === null ? "" : ` The mean score is ${rounded(meanScore)} of ${rounded(maxScore)}.`;
  return [
    table([["Student", "Score", "Tests", "Verdict", "Note"], ...rows], [1, 2]),
    `\nGraded ${graded} of ${students.length}.${mean}\n`,
    graded > 1 && hardest.length > 0 ? `Hardest: ${hardest.join(", ")}\n` : "",
  ].join("");
}
