/** A CSV file, as a platform exports it or as a spreadsheet saves it again. */
import { parse } from "csv-parse/sync";
import { invalid } from "../../problems/files/tree.ts";

const DELIMITERS = [",", ";", "\t", "|"];

export interface Line {
  /** In the file, from 1. */
  number: number;
  cells: string[];
}

export interface Table {
  heading: string[];
  /** Each has as many cells as the heading. */
  lines: Line[];
}

/** Tolerates letter case, and spaces of any kind or number. */
export function plain(text: string): string {
  return text.normalize("NFKC").replace(/\s+/g, " ").trim().toLowerCase();
}

export function columnCalled({ heading }: Table, ...names: string[]): number | undefined {
  const index = heading.findIndex((title) => names.includes(plain(title)));
  return index < 0 ? undefined : index;
}

/** The table that starts at the first row that `isHeading` knows, under whichever delimiter gives one. */
export function findTable(
  text: string,
  isHeading: (cells: string[], next: string[]) => boolean,
): Table | undefined {
  let failure: Error | undefined;
  for (const delimiter of DELIMITERS) {
    const { lines, error } = linesOf(text, delimiter);
    const start = lines.findIndex(({ cells }, index) => isHeading(cells, lines[index + 1]?.cells ?? []));
    if (start < 0) continue;
    if (!error) return tableOf(lines.slice(start));
    failure ??= error;
  }
  if (failure) throw invalid(`It is not valid CSV. ${failure.message}`);
  return undefined;
}

/** The lines up to the error, if there is one. */
function linesOf(text: string, delimiter: string): { lines: Line[]; error?: Error } {
  const lines: Line[] = [];
  try {
    parse(text, {
      delimiter,
      record_delimiter: "\n",
      relax_column_count: true,
      // Spaces after a delimiter would otherwise turn a quoted name into two cells.
      trim: true,
      on_record(cells: string[], { lines: number }) {
        if (cells.some((cell) => cell.trim())) lines.push({ number, cells });
        return null;
      },
    });
    return { lines };
  } catch (error) {
    return { lines, error: error as Error };
  }
}

function tableOf([top, ...lines]: Line[]): Table {
  const titles = (top as Line).cells.map((title) => title.trim());
  const columns = [...titles.keys()].filter((index) => titles[index]);
  const heading = columns.map((index) => titles[index] as string);
  return {
    heading,
    lines: lines.map(({ number, cells }) => {
      // A delimiter that was not quoted has moved the cells, and a grade could be read from the wrong one.
      if (cells.length > titles.length && cells.slice(titles.length).some((cell) => cell.trim()))
        throw invalid(`Line ${number} has more cells than the heading`);
      return { number, cells: columns.map((index) => cells[index] ?? "") };
    }),
  };
}

/** With a point or a comma. One that could mean either a thousand or one is refused. */
export function pointsIn({ number, cells }: Line, column: number): number | undefined {
  const cell = (cells[column] ?? "").trim();
  if (cell === "") return undefined;
  const [, whole, fraction = ""] = /^(\d+|\d{1,3}(?:[.,\s']\d{3})+(?=[.,]))(?:[.,](\d+))?$/.exec(cell) ?? [];
  if (whole === undefined || /^[1-9]\d{0,2}[.,]\d{3}$/.test(cell))
    throw invalid(`On line ${number}, "${cell}" is not clearly a number of points. Write it as 10 or 7.5.`);
  return Number(`${whole.replace(/\D/g, "")}.${fraction}`);
}
