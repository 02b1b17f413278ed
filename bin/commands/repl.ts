import { readFileSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { createInterface, type Interface } from "node:readline";
import { LANGUAGE_IDS, LANGUAGES, type LanguageId } from "../../sandbox/languages/index.ts";
import { Refusal } from "../../src/errors/refusal.ts";
import { formatError, hintLine } from "../../src/running/error-report.ts";
import { Repl } from "../../src/running/repl.ts";
import { check } from "../../src/schemas/issues.ts";
import { runRequestSchema } from "../../src/schemas/run.ts";
import { readFiles, withLocalRunner } from "../local.ts";
import { limitsOf, type RunOptions } from "../options.ts";

const HISTORY_LENGTH = 1_000;
/** An entry with no value to show. */
const NOTHING = new Set([null, "None"]);

export async function repl(options: RunOptions): Promise<void> {
  const files = await readFiles(options.file ?? [], ".");
  const asked = {
    language: options.language,
    code: "",
    files,
    seed: options.seed,
    limits: limitsOf(options),
  };
  await withLocalRunner(async (runner) => {
    const request = check(runRequestSchema(runner.limits), asked, "the REPL");
    const { name, needsMoreLines, printsErrors } = LANGUAGES[request.language];
    if (!needsMoreLines) {
      const choices = LANGUAGE_IDS.filter((id) => LANGUAGES[id].needsMoreLines).join(", ");
      throw new Refusal("invalid_request", `There is no REPL for ${name}. Choose from ${choices}.`);
    }
    const session = new Repl(runner, request);
    if (process.stdin.isTTY) console.log(`${name} on Phasebox. Type exit to leave.`);
    for await (const entry of readEntries(request.language, needsMoreLines)) {
      const { status, stdout, stderr, error, returnText } = await session.evaluate(entry);
      process.stdout.write(stdout && !stdout.endsWith("\n") ? `${stdout}\n` : stdout);
      process.stderr.write(stderr);
      if (error && status === "runtime_error" && printsErrors) process.stderr.write(hintLine(error));
      else if (error)
        process.stderr.write(formatError(error, "entry", error.trace.length > 1 ? undefined : entry));
      else if (!NOTHING.has(returnText)) console.log(returnText);
    }
  }, 1);
}

async function* readEntries(
  language: LanguageId,
  needsMoreLines: (entry: string) => boolean,
): AsyncGenerator<string> {
  const terminal = process.stdin.isTTY ? openTerminal(language) : undefined;
  const reader = terminal ?? createInterface({ input: process.stdin, crlfDelay: Number.POSITIVE_INFINITY });
  let lines: string[] = [];
  let isOpen = true;
  const prompt = (): void => {
    if (!isOpen) return;
    terminal?.setPrompt(lines.length > 0 ? "... " : ">>> ");
    terminal?.prompt();
  };
  reader.on("close", () => {
    isOpen = false;
  });
  terminal?.on("SIGINT", () => {
    lines = [];
    terminal.write(null, { ctrl: true, name: "e" });
    terminal.write(null, { ctrl: true, name: "u" });
    console.log("^C");
    prompt();
  });

  prompt();
  for await (const line of reader) {
    if (lines.length === 0 && /^\s*\(?(?:exit|quit)\(?\)?\s*$/.test(line)) break;
    if (lines.length > 0 || line.trim()) lines.push(line);
    if (lines.length > 0 && !needsMoreLines(lines.join("\n"))) yield lines.splice(0).join("\n");
    prompt();
  }
  reader.close();
  process.stdin.destroy();
  if (lines.length > 0) yield lines.join("\n");
}

function openTerminal(language: LanguageId): Interface {
  const path = join(homedir(), `.phasebox_${language}_history`);
  const history = ignoringFailure(() => readFileSync(path, "utf8").split("\n").filter(Boolean));
  const terminal = createInterface({
    input: process.stdin,
    output: process.stdout,
    history,
    historySize: HISTORY_LENGTH,
  });
  return terminal.on("history", (lines) =>
    ignoringFailure(() => writeFileSync(path, lines.join("\n"), { mode: 0o600 })),
  );
}

/** History is a convenience, and a missing or read-only home folder should not stop the REPL. */
function ignoringFailure<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
