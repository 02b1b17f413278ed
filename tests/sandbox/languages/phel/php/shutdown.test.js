import { it } from "node:test";
import { assertMatches } from "../../../../support/cases.js";
import { startApp } from "../../../../support/service.js";

const { run } = await startApp({ PHASEBOX_WORKERS: "1" });

it("runs shutdown functions in order, at the end and at an exit", async () => {
  const code =
    '(php/register_shutdown_function print "b" "c") (php/register_shutdown_function |(print "d")) (print "a")';
  assertMatches(await run({ language: "phel", code }), { status: "ok", stdout: "ab cd" });
  assertMatches(await run({ language: "phel", code: `${code} (php/exit 3)` }), {
    exitCode: 3,
    stdout: "ab cd",
  });
});
