/** Ten thousand exchanges with an interactor through `/grade`, against two native processes joined by pipes. */
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import type { GradeResult } from "../../src/schemas/grade.ts";
import type { Figure } from "../support/figure.ts";
import { execute, race } from "../support/measure.ts";
import { startServer } from "../support/server.ts";

const FOLDER = resolve("bench/programs/interactive");
const EXCHANGES = "10000";
const ROUNDS = 7;
/** Fails unless the interactor accepts. */
const JOINED = 'cd "$0" && ./interactor input <back | "$@" >back; [ "$PIPESTATUS" = 42 ]';

const sourceOf = (name: string): string => readFileSync(join(FOLDER, name), "utf8");

export async function* measure(): AsyncIterable<Figure> {
  await using server = await startServer({ PHASEBOX_WORKERS: "1" });
  const folder = mkdtempSync(join(tmpdir(), "phasebox-native-"));
  try {
    for (const name of ["interactor", "doubler"])
      await execute("g++", ["-O2", join(FOLDER, `${name}.cpp`), "-o", join(folder, name)]);
    writeFileSync(join(folder, "input"), EXCHANGES);
    await execute("mkfifo", [join(folder, "back")]);

    const checker = { type: "kattis", language: "cpp", code: sourceOf("interactor.cpp"), interactive: true };
    for (const [language, file, ...command] of [
      ["cpp", "doubler.cpp", "./doubler"],
      ["python", "doubler.py", "python3", join(FOLDER, "doubler.py")],
    ] as const) {
      const request = { language, code: sourceOf(file), checker, tests: [{ stdin: EXCHANGES }] };
      async function ours(): Promise<void> {
        const { verdict } = await server.send<GradeResult>("POST", "/grade", request);
        if (verdict !== "accepted") throw new Error(`The grading gave ${verdict}`);
      }
      // Compiles both programs, as the native ones have been.
      await ours();
      const times = await race(
        { ours, native: () => execute("bash", ["-c", JOINED, folder, ...command]) },
        ROUNDS,
      );
      const name = `${language}: ${Math.round(times.ours)} ms, native ${Math.round(times.native)} ms`;
      yield { name, value: times.ours / times.native, unit: "×", atMost: 3 };
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}
