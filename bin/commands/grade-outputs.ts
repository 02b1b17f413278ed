/** The files that `phasebox grade` writes. */
import { constants, existsSync } from "node:fs";
import { access, mkdir, stat, writeFile } from "node:fs/promises";
import { dirname, extname, join, resolve } from "node:path";
import type { Sheet } from "../../src/classes/sheet.ts";
import { invalid } from "../../src/problems/files/tree.ts";
import { REPORTS, type ReportFormat } from "../../src/reports/formats.ts";

export interface OutputOptions {
  format?: ReportFormat;
  output?: string[];
}

interface Output {
  path: string;
  format: ReportFormat;
}

const FORMATS: Record<string, ReportFormat> = {
  ".csv": "csv",
  ".json": "json",
  ".xml": "junit",
  ".html": "html",
  ".txt": "table",
};

/** Finds what is wrong with a file before the class is graded, rather than after. */
export async function planOutputs(
  { format: given, output = [] }: OutputOptions,
  inputs: string[],
): Promise<Output[]> {
  if (given && output.length > 1)
    throw invalid("With several --output files, leave out --format: each one's extension gives it");
  const outputs: Output[] = [];
  for (const path of output) {
    const format = given ?? FORMATS[extname(path).toLowerCase()];
    if (!format)
      throw invalid(
        `End ${path} in one of ${Object.keys(FORMATS).join(", ")}, or say its format with --format`,
      );
    await prepareFile(path, inputs);
    outputs.push({ path, format });
  }
  return outputs;
}

export async function prepareFile(path: string, inUse: string[]): Promise<void> {
  if (inUse.some((other) => resolve(other) === resolve(path)))
    throw invalid(`${path} has another use in this command, so a report cannot replace it`);
  const exists = existsSync(path);
  if (exists && (await stat(path)).isDirectory()) throw invalid(`${path} is a folder, not a file`);
  await mkdir(dirname(path), { recursive: true });
  await access(exists ? path : dirname(path), constants.W_OK);
}

export async function writeOutputs(outputs: Output[], sheet: Sheet): Promise<void> {
  for (const { path, format } of outputs) await writeFile(path, REPORTS[format](sheet));
}

export async function writeLetters(folder: string, letters: Map<string, string>): Promise<void> {
  for (const [name, text] of letters) await writeFile(join(folder, name), text);
}
