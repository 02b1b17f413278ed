import { MEBIBYTE } from "../../../sandbox/limits.ts";
import { Refusal } from "../../errors/refusal.ts";
import { readBounded } from "../../problems/files/folder.ts";
import { cleanText, invalid } from "../../problems/files/tree.ts";
import { doubtAbout } from "../../text/decoding.ts";
import { readCanvas } from "./canvas.ts";
import type { Gradebook, Wanted } from "./gradebook.ts";
import { readMoodleExport, readMoodleWorksheet } from "./moodle.ts";

const GRADEBOOK_BYTES = 64 * MEBIBYTE;

export async function readGradebook(
  path: string,
  wanted: Wanted,
  note: (text: string) => void,
): Promise<Gradebook> {
  const bytes = await readBounded(path, GRADEBOOK_BYTES);
  try {
    const gradebook = gradebookIn(cleanText(bytes), wanted);
    const doubt = doubtAbout(bytes);
    if (doubt) note(`${path} ${doubt}.`);
    return gradebook;
  } catch (error) {
    throw error instanceof Refusal ? invalid(`${path}: ${error.message}`) : error;
  }
}

function gradebookIn(text: string, wanted: Wanted): Gradebook {
  if (text.includes("\0")) throw invalid("It is not a text file. Export or save it as CSV.");
  const gradebook =
    readCanvas(text, wanted) ?? readMoodleExport(text, wanted) ?? readMoodleWorksheet(text, wanted);
  if (!gradebook)
    throw invalid(
      'It has neither the heading of a Canvas gradebook ("Student", "ID", "Section") nor that of a Moodle grading worksheet ("Identifier", "Grade")',
    );
  for (const [id, [first, second]] of Map.groupBy(gradebook.members, (member) => member.id))
    if (id !== undefined && first && second)
      throw invalid(`Lines ${first.line.number} and ${second.line.number} have the same id, ${id}`);
  return gradebook;
}
