/**
 * Random WebAssembly modules, some with a few bytes changed, through both meters. A metered module must be valid if
 * the original is, must end, and must give the original's answer unless it runs out of fuel.
 */
import { runInNewContext } from "node:vm";
import fc from "fast-check";
import loadWabt from "wabt";
import { UnsupportedError } from "../../sandbox/wasm/binary/bytes.ts";
import { decodeModule } from "../../sandbox/wasm/binary/decode.ts";
import { encodeModule } from "../../sandbox/wasm/binary/encode.ts";
import { addMeter } from "../../sandbox/wasm/binary/meter.ts";
import { addWeightedMeter } from "../../sandbox/wasm/binary/weighted-meter.ts";
import { METER } from "../../sandbox/wasm/meter-names.ts";
import { Findings } from "./findings.ts";

const FUNCTIONS = 3;
const FUEL = 2_000;
const HANG_MS = 5_000;

const index = fc.nat(FUNCTIONS - 1);
const written = (parts: TemplateStringsArray, ...holes: fc.Arbitrary<unknown>[]): fc.Arbitrary<string> =>
  fc.tuple(...holes).map((values) => String.raw(parts, ...values));

/** Every expression gives an i32, so any of them fits anywhere. */
const { expression } = fc.letrec<{ expression: string }>((tie) => {
  const part = tie("expression");
  const address = written`(i32.and ${part} (i32.const 1023))`;
  return {
    expression: fc.oneof(
      { maxDepth: 5 },
      fc.oneof(written`(i32.const ${fc.integer({ min: -2, max: 70 })})`, written`(local.get ${fc.nat(1)})`),
      written`(i32.${fc.constantFrom("add", "sub", "mul", "xor", "lt_s", "div_u")} ${part} ${part})`,
      written`(local.tee ${fc.nat(1)} ${part})`,
      written`(if (result i32) ${part} (then ${part}) (else ${part}))`,
      written`(loop (result i32) (br_if 0 ${part}) ${part})`,
      written`(loop (result i32) (drop ${part}) (br_if 0 (local.tee 0 (i32.shr_u (local.get 0) (i32.const 1)))) ${part})`,
      written`(block (result i32) (loop (block (br_table 0 1 ${part}))) (br_if 0 ${part} ${part}))`,
      written`(block (result i32) (br_if $out ${part} ${part}))`,
      written`(${fc.constantFrom("call", "call", "return_call")} ${index} ${part})`,
      written`(call_indirect (type $step) ${part} (i32.const ${index}))`,
      written`(try (result i32) (do ${part}) (catch $tag (drop) ${part}))`,
      written`(${fc.constantFrom("throw $tag", "return")} ${part})`,
      written`(i32.load ${address})`,
      written`(block (result i32) (memory.${fc.constantFrom("fill", "copy")} ${address} ${address} ${address}) ${part})`,
    ),
  };
});

const body = written`(func (type $step) (local i32) (block $out (result i32) ${expression}))`;
const source = written`(module (type $step (func (param i32) (result i32))) (memory 1 1) (tag $tag (param i32))
  (table funcref (elem 0 1 2)) (export "main" (func 0)) ${body} ${body} ${body})`;
const changes = fc.array(fc.tuple(fc.noBias(fc.nat()), fc.nat(255)), { maxLength: 2 });

class OutOfFuel extends Error {}

/** What `main` gives or throws. */
function answerOf(binary: Uint8Array<ArrayBuffer>): string {
  const exhausted = (): never => {
    throw new OutOfFuel();
  };
  function run(): string {
    try {
      const { exports } = new WebAssembly.Instance(new WebAssembly.Module(binary), { meter: { exhausted } });
      (exports[METER.setFuel] as ((fuel: number) => void) | undefined)?.(FUEL);
      return `gave ${(exports.main as (argument: number) => unknown)(9)}`;
    } catch (thrown) {
      if (thrown instanceof OutOfFuel || thrown instanceof RangeError) return "stopped";
      return `threw ${(thrown as object).constructor.name}`;
    }
  }
  return runInNewContext("run()", { run }, { timeout: HANG_MS });
}

function outcomeOf(binary: Uint8Array<ArrayBuffer>, meter: typeof addMeter): string {
  let metered: Uint8Array<ArrayBuffer>;
  try {
    const module = decodeModule(binary);
    meter(module);
    metered = new Uint8Array(encodeModule(module));
  } catch (error) {
    if (error instanceof UnsupportedError) return "refused";
    throw error;
  }
  if (!WebAssembly.validate(metered)) throw new Error("is no longer valid");
  const answer = answerOf(metered);
  if (answer === "stopped") return answer;
  if (answer !== answerOf(binary)) throw new Error(`${answer}, unlike the original`);
  return answer.split(" ")[0] as string;
}

export async function fuzzMeters(runs: number, seed: number): Promise<Findings> {
  const wabt = await loadWabt();
  const findings = new Findings();
  for (const [text, edits] of fc.sample(fc.tuple(source, changes), { numRuns: runs, seed })) {
    const parsed = wabt.parseWat("fuzz.wat", text, { exceptions: true, tail_call: true });
    const original = new Uint8Array(parsed.toBinary({}).buffer);
    parsed.destroy();
    const changed = original.slice();
    for (const [at, byte] of edits) changed[at % changed.length] = byte;
    // The meters are only ever given what V8 has validated.
    const binary = WebAssembly.validate(changed) ? changed : original;
    for (const meter of [addMeter, addWeightedMeter])
      await findings.attempt(`${meter.name} ${Buffer.from(binary).toString("base64")}`, () =>
        outcomeOf(binary, meter),
      );
  }
  return findings;
}
