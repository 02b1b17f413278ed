/** The global `console`. Only printing is here: the other methods load on first use. */
import { lazily } from "../../../guest/lazily.ts";
import { STDERR, STDOUT, type Stream, writeText } from "../../../guest/output.ts";
import { format } from "./format.ts";
import { run } from "./run.ts";

export const printing = {
  /** What `console.group` puts before each line. */
  indentation: "",
  /** Set while a method of another `Console` runs. */
  divert: undefined as ((stream: Stream, line: string) => void) | undefined,
};

export function printLine(stream: Stream, text: string): void {
  const { indentation, divert } = printing;
  const line = indentation ? `${indentation}${text.replaceAll("\n", `\n${indentation}`)}\n` : `${text}\n`;
  if (divert) divert(stream, line);
  else if (!run.process?.redirect(stream, line)) writeText(stream, line);
}

export const console: Record<string, (...values: unknown[]) => void> = {
  log: (...values) => printLine(STDOUT, format(values)),
  info: (...values) => printLine(STDOUT, format(values)),
  debug: (...values) => printLine(STDOUT, format(values)),
  warn: (...values) => printLine(STDERR, format(values)),
  error: (...values) => printLine(STDERR, format(values)),
};

const OTHER_METHODS = [
  "assert",
  "clear",
  "count",
  "countReset",
  "dir",
  "group",
  "groupCollapsed",
  "groupEnd",
  "table",
  "time",
  "timeEnd",
  "timeLog",
  "trace",
] as const;

for (const name of OTHER_METHODS) {
  console[name] = (...values) => {
    (lazily(import("./node/console.ts")).methods[name] as (...values: unknown[]) => void)(...values);
  };
}

console.Console = function Console(...values) {
  return lazily(import("./node/console.ts")).createConsole(...values);
};
