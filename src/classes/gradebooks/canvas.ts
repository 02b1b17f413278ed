/** What Grades, Export gives in Canvas, and Grades, Import takes. */
import { invalid } from "../../problems/files/tree.ts";
import { cellsAt, chooseColumn, type Gradebook, type Member, type Wanted } from "./gradebook.ts";
import { columnCalled, findTable, type Line, plain, pointsIn } from "./table.ts";

const NAMES = ["student", "lastname", "firstname"];
const ALIASES = ["sis user id", "sis login id", "integration id"];
/** Canvas finds these by their places and their exact spelling. */
const IDENTITY = [
  ...["Student", "LastName", "FirstName", "ID"],
  ...["SIS User ID", "SIS Login ID", "Integration ID", "Root Account", "Section"],
];
const ASSIGNMENT_ID = /\s*\(\d+\)$/;
const LOCKS = new Map([
  ["ex", "is excused"],
  ["n/a", "cannot be given a grade for this assignment"],
]);

export function readCanvas(text: string, wanted: Wanted): Gradebook | undefined {
  const isHeading = (cells: string[]): boolean =>
    ["id", "section"].every((name) => cells.map(plain).includes(name)) &&
    cells.some((cell) => NAMES.includes(plain(cell)));
  const table = findTable(text, isHeading);
  if (!table) return undefined;
  const at = (name: string): number | undefined => columnCalled(table, name);
  const assignments = [...table.heading.keys()].filter((index) =>
    ASSIGNMENT_ID.test(table.heading[index] ?? ""),
  );
  const isPointsLine = (line: Line): boolean =>
    plain(cellsAt(line, NAMES.map(at)).join()) === "points possible";
  const pointsLine = table.lines.find(isPointsLine);
  const open = assignments.filter((index) => !/^\(.*\)$/.test(pointsLine?.cells[index] ?? ""));
  const column = chooseColumn(table, open, wanted, (title) => title.replace(ASSIGNMENT_ID, ""));

  const members = table.lines.flatMap((line): Member[] => {
    const name = cellsAt(line, NAMES.map(at)).join(", ");
    const [id = ""] = cellsAt(line, [at("id")]);
    // The row that says "Manual Posting" has neither.
    if (isPointsLine(line) || (name === "" && id === "")) return [];
    if (!/^\d+$/.test(id))
      throw invalid(`On line ${line.number}, the ID "${id}" is not one of Canvas's. Export the file again.`);
    const lock = LOCKS.get(plain(line.cells[column] ?? ""));
    return [{ name, id, aliases: cellsAt(line, ALIASES.map(at)), lock, line }];
  });

  const identity = IDENTITY.flatMap((title) => {
    const index = at(plain(title));
    if (index !== undefined) table.heading[index] = title;
    return index ?? [];
  });
  // Spelled any other way, this line would be imported as a student.
  if (pointsLine) pointsLine.cells[identity[0] as number] = "Points Possible";
  const points = pointsLine && pointsIn(pointsLine, column);
  return { platform: "Canvas", table, members, column, kept: [...identity, column], points };
}
