import assert from "node:assert/strict";
import { describe, it } from "node:test";
import fc from "fast-check";
import loadWabt from "wabt";
import { fuzzMeters } from "../../../bench/fuzz/meter.ts";
import { Reader, Writer } from "../../../sandbox/wasm/binary/bytes.ts";
import { decodeModule } from "../../../sandbox/wasm/binary/decode.ts";
import { encodeModule } from "../../../sandbox/wasm/binary/encode.ts";
import { addMeter } from "../../../sandbox/wasm/binary/meter.ts";
import { METER } from "../../../sandbox/wasm/meter-names.ts";

const wabt = await loadWabt();
const FEATURES = { exceptions: true, tail_call: true, threads: true };
const assemble = (text) => wabt.parseWat("test.wat", `(module ${text})`, FEATURES).toBinary({}).buffer;

class OutOfFuel extends Error {}

/** Calls the export `main`, and gives its result and its steps. */
function runMetered(text, argument, fuel = 10_000) {
  const module = decodeModule(assemble(text));
  addMeter(module);
  const exhausted = () => {
    throw new OutOfFuel();
  };
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(encodeModule(module)), {
    meter: { exhausted },
    host: { twice: (number) => 2 * number },
  });
  exports[METER.setFuel](fuel);
  return { result: exports.main(argument), steps: fuel - exports[METER.readFuel]() };
}

describe("the binary format", () => {
  it("reads back the integers that it writes", () => {
    const property = fc.property(fc.maxSafeNat(), fc.maxSafeInteger(), (natural, integer) => {
      const reader = new Reader(new Writer().unsigned(natural).signed(integer).finish());
      assert.deepEqual([reader.unsigned(), reader.signed(), reader.isAtEnd], [natural, integer, true]);
    });
    fc.assert(property, { seed: 1 });
  });

  it("encodes a module to the bytes that it was decoded from", () => {
    const bytes = assemble(`
      (import "a" "f" (func $f (param i64) (result f32))) (import "a" "g" (global (mut i32)))
      (table 2 9 funcref) (memory (export "memory") 1) (tag $tag (param i32)) (global f64 (f64.const 1.5))
      (elem (i32.const 1) $start) (data (i32.const 8) "text") (start $start)
      (func $start (local i32 i32 f64) (throw $tag (i32.const -70000)))`);
    assert.deepEqual(encodeModule(decodeModule(bytes)), bytes);
  });

  it("refuses an instruction that it does not know", () => {
    const waits =
      "(memory 1) (func (drop (memory.atomic.wait32 (i32.const 0) (i32.const 0) (i64.const -1))))";
    assert.throws(() => addMeter(decodeModule(assemble(waits))), /0xfe is not supported/);
  });
});

describe("the meter", () => {
  it("charges a step for each turn of a loop, and leaves results alone", () => {
    const sum = `
      (import "host" "twice" (func $twice (param i32) (result i32)))
      (func $less (param i32) (result i32) (i32.sub (local.get 0) (i32.const 1)))
      (func (export "main") (param $n i32) (result i32) (local $sum i32)
        (loop $next
          (local.set $sum (i32.add (local.get $sum) (call $twice (local.get $n))))
          (br_if $next (local.tee $n (call $less (local.get $n)))))
        (local.get $sum))`;
    const property = fc.property(fc.integer({ min: 1, max: 5_000 }), (turns) => {
      assert.deepEqual(runMetered(sum, turns), { result: turns * (turns + 1), steps: turns });
    });
    fc.assert(property, { seed: 1, numRuns: 20 });
  });

  it("charges bulk memory by its length", () => {
    const fill = `(memory 1) (func (export "main") (param i32) (memory.fill (i32.const 0) (i32.const 1) (local.get 0)))`;
    assert.equal(runMetered(fill, 6_400).steps, 100);
    assert.throws(() => runMetered(fill, 6_400, 99), OutOfFuel);
  });

  it("ends random modules, and leaves their answers alone", async () => {
    const { outcomes, faults } = await fuzzMeters(150, 2);
    assert.deepEqual(faults, []);
    assert.ok(outcomes.gave > 0 && outcomes.stopped > 0);
  });

  const ENDLESS = {
    "a loop": `(func (export "main") (loop (br 0)))`,
    "a tail call": `(func $main (export "main") (return_call $main))`,
    "two functions that call each other": `(func $a (return_call $b)) (func $b (export "main") (return_call $a))`,
    "an indirect call": `(table funcref (elem $main)) (func $main (export "main") (return_call_indirect (i32.const 0)))`,
    "a loop that catches everything": `(func (export "main") (loop $again (try (do (loop (br 0))) (catch_all)) (br $again)))`,
  };
  for (const [name, text] of Object.entries(ENDLESS))
    it(`stops ${name}`, () => assert.throws(() => runMetered(text), OutOfFuel));
});
