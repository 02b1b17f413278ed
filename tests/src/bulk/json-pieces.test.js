import assert from "node:assert/strict";
import { buffer } from "node:stream/consumers";
import { it } from "node:test";
import fc from "fast-check";
import { jsonPieces, UnreadText, withUnreadTexts } from "../../../src/bulk/json-pieces.ts";
import { refTo, TestData } from "../../../src/bulk/test-data.ts";
import { BULK_BYTES } from "../../../src/bulk/threads.ts";
import { wellFormedJson } from "../../../src/text/well-formed-json.ts";

const joined = async (value) => (await buffer(jsonPieces(value))).toString();

/** Whatever `tail` holds lies across the place where the text is cut. */
const longText = (characters) =>
  fc
    .tuple(fc.nat(6), fc.array(fc.constantFrom(...characters), { minLength: 8 }))
    .map(([shift, tail]) => "a".repeat(BULK_BYTES - shift) + tail.join(""));
const CHARACTERS = ["😀", "é", "€", "\uFEFF", "\x01", '"', "\\", "ud800"];

it("gives the same text as serialising at one go", async () => {
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.oneof(
        fc.jsonValue({ maxDepth: 1 }),
        fc.constant(undefined),
        longText([...CHARACTERS, "\ud800", "\udc00"]),
      ),
      fc.constant(Array(50_000).fill(1.5)),
      fc.array(tie("value"), { maxLength: 3 }),
      fc.dictionary(fc.string(), tie("value"), { maxKeys: 3 }),
    ),
  }));
  const agrees = async (part) => (await joined([part])) === wellFormedJson([part]);
  await fc.assert(fc.asyncProperty(value, agrees), { seed: 1, numRuns: 60, endOnFailure: true });
});

it("writes stored bytes as the text that they hold", async () => {
  const agrees = async (stdin) => {
    const bytes = Buffer.from(stdin);
    const tests = await withUnreadTexts([{ stdin: await refTo(bytes) }], new TestData(async () => bytes));
    return (await joined(tests)) === JSON.stringify([{ stdin }]);
  };
  await fc.assert(fc.asyncProperty(longText(CHARACTERS), agrees), {
    seed: 1,
    numRuns: 30,
    endOnFailure: true,
  });
});

it("cuts bytes that are not UTF-8 as if it had decoded them whole", async () => {
  const tails = fc.array(fc.constantFrom(0x61, 0x80, 0x9f, 0xc3, 0xe2, 0xf0, 0xfc), {
    minLength: 12,
    maxLength: 12,
  });
  const agrees = async (tail) => {
    const bytes = Buffer.concat([Buffer.alloc(BULK_BYTES - 4, "a"), Buffer.from(tail)]);
    return (await joined(new UnreadText(() => bytes))) === JSON.stringify(bytes.toString());
  };
  await fc.assert(fc.asyncProperty(tails, agrees), { seed: 1, numRuns: 60, endOnFailure: true });
});

it("keeps every piece small", async () => {
  const value = { text: "\x01".repeat(8 * BULK_BYTES), numbers: Array(1_000_000).fill(123) };
  for await (const piece of jsonPieces(value)) assert.ok(piece.length <= 6 * BULK_BYTES);
});
