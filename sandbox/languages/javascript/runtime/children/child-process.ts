/** `child_process`, for a program that restarts itself, usually to get a larger stack. */
import { lazily } from "../../../../guest/lazily.ts";
import { usesPromiseJobs } from "../event-loop.ts";
import type { Callback } from "../node/errors.ts";
import { run } from "../run.ts";
import { type Command, readCommand, readCommandLine } from "./command.ts";
import { currentMember } from "./member.ts";
import { CHILD_PID, ChildProcess, type Options, ownProcess, type Pipes, start } from "./process.ts";
import { endedPipe, prepare } from "./start.ts";

const { contentOf, decoded } = lazily(import("../node/input-output.ts"));

const HANDED_OVER =
  "The program waits for a child process and uses promises. So the child took its place and printed for it, " +
  "and the code after that call did not run.";

function startAndWait(command: Command, options: Options) {
  const parent = currentMember();
  const pipes: Pipes = [options.input === undefined ? undefined : endedPipe(contentOf(options.input))];
  // V8 runs no promise job while this call is on the stack, so the child has to take the caller's place.
  const takesOver = usesPromiseJobs() || prepare(command.script).unit.usesPromises;
  const inputFrom = Array.isArray(options.stdio) ? options.stdio[0] : options.stdio;
  let status = null as number | null;
  const child = start(
    command,
    takesOver ? { ...options, stdio: [inputFrom, 1, 2] } : options,
    pipes,
    (code) => {
      status = code;
    },
  );
  pipes[0]?.end();
  if (takesOver) {
    run.warning = HANDED_OVER;
    parent.handOver(child);
  }
  parent.blockUntil(() => child.isOver);
  const encoding = options.encoding === "buffer" ? null : options.encoding;
  const [stdout, stderr] = [pipes[1], pipes[2]].map((pipe) =>
    pipe ? decoded(pipe.takeRest(), encoding) : null,
  );
  return { status, signal: null, output: [null, stdout, stderr], pid: CHILD_PID, stdout, stderr };
}

function failure(command: string, stderr: unknown, facts: object): Error {
  return Object.assign(new Error(`Command failed: ${command}${stderr ? `\n${stderr}` : ""}`), facts);
}

/** Every function takes a name, and then any of a list of arguments, options and a callback. */
function withArguments<Result>(
  act: (name: string, words: string[], options: Options, callback: Callback | undefined) => Result,
) {
  return (name: unknown, ...rest: unknown[]): Result =>
    act(
      `${name}`,
      (rest.find(Array.isArray) ?? []).map(String),
      rest.find((value) => typeof value === "object" && value !== null && !Array.isArray(value)) ?? {},
      rest.find((value) => typeof value === "function") as Callback | undefined,
    );
}

function commandOf(name: string, words: string[], { shell }: Options): Command {
  return shell ? readCommandLine([name, ...words].join(" ")) : readCommand(name, words);
}

function executeAndWait(shell: boolean) {
  return withArguments((name, words, options) => {
    const result = startAndWait(commandOf(name, words, { shell, ...options }), options);
    if (!options.stdio && result.stderr) ownProcess().stderr.write(result.stderr);
    if (result.status !== 0) throw failure([name, ...words].join(" "), result.stderr, result);
    return result.stdout;
  });
}

function execute(shell: boolean) {
  const executeOne = withArguments((name, words, options, callback) => {
    const child = new ChildProcess(commandOf(name, words, { shell, ...options }), { env: options.env });
    const texts = ["", ""];
    for (const [index, stream] of [child.stdout, child.stderr].entries()) {
      stream?.setEncoding("utf8").on("data", (text) => {
        texts[index] += `${text}`;
      });
    }
    return child.on("close", (code) =>
      callback?.(code === 0 ? null : failure([name, ...words].join(" "), texts[1], { code }), ...texts),
    );
  });
  const promised = (name: unknown, ...rest: unknown[]) =>
    new Promise((resolve, reject) =>
      executeOne(name, ...rest, (error: Error | null, stdout: string, stderr: string) =>
        error ? reject(Object.assign(error, { stdout, stderr })) : resolve({ stdout, stderr }),
      ),
    );
  return Object.assign(executeOne, { [Symbol.for("nodejs.util.promisify.custom")]: promised });
}

export const childProcess = {
  fork: withArguments((file, args, options) => {
    const { execArgv = ownProcess().execArgv, silent, stdio = silent ? "pipe" : "inherit" } = options;
    const connections = Array.isArray(stdio) ? stdio : [stdio, stdio, stdio, "ipc"];
    return new ChildProcess(
      { script: { file }, execArgv, args, env: {} },
      { ...options, stdio: connections },
    );
  }),
  spawn: withArguments((name, words, options) => new ChildProcess(commandOf(name, words, options), options)),
  spawnSync: withArguments((name, words, options) => startAndWait(commandOf(name, words, options), options)),
  exec: execute(true),
  execFile: execute(false),
  execSync: executeAndWait(true),
  execFileSync: executeAndWait(false),
};
