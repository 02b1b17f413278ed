/** The command line. Each command's module is loaded only when it is used. */
import { Command } from "commander";
import { languageOfFile } from "../sandbox/languages/index.ts";
import { VERSION } from "../src/version.ts";
import { reportFailure, USAGE_EXIT_CODE } from "./failure.ts";
import { withRunOptions } from "./options.ts";

const program = new Command("phasebox")
  .description(
    "Runs and grades untrusted programs. With a file it runs that, and with nothing it opens the REPL.",
  )
  .version(VERSION)
  .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : USAGE_EXIT_CODE));

program
  .command("serve")
  .description("start the HTTP service, set up by environment variables")
  .action(async () => (await import("./commands/serve.ts")).serve());

withRunOptions(program.command("run"))
  .description("run a program, in the language that its extension names")
  .argument("<file>", "the program")
  .argument("[args...]", "its arguments; put -- before any that start with a dash")
  .option("-p, --print", "print the program's return value")
  .option("--json", "print the whole result as JSON")
  .option("--repl", "let a Phel program define a name twice")
  .action(async (file, args, options) => (await import("./commands/run.ts")).run(file, args, options));

withRunOptions(program.command("repl"))
  .description("try a language one entry at a time")
  .action(async (options) => (await import("./commands/repl.ts")).repl(options));

/** `phasebox [-p] FILE` and a bare `phasebox` work as they do in Phase's original interpreter. */
function withImpliedCommand(words: string[]): string[] {
  const [first] = words;
  if (first === undefined) return ["repl"];
  const isCommand = program.commands.some((command) => command.name() === first);
  return !isCommand && words.some(languageOfFile) ? ["run", ...words] : words;
}

// A reader such as `head` may close the pipe early, which is no fault.
process.stdout.on("error", (error: NodeJS.ErrnoException) =>
  error.code === "EPIPE" ? process.exit() : reportFailure(error),
);

await program.parseAsync(withImpliedCommand(process.argv.slice(2)), { from: "user" }).catch(reportFailure);
