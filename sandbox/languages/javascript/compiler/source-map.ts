import { decode } from "@jridgewell/sourcemap-codec";
import type { OffsetTable } from "../unit.ts";

export function lineStarts(text: string): number[] {
  return [0, ...Array.from(text.matchAll(/\r\n?|\n/g), (match) => match.index + match[0].length)];
}

/** For each token of `code` that the map knows, its offset there and in `source`. */
export function mappedOffsets(sourceMap: string, code: string, source: string): [number, number][] {
  const generatedLines = lineStarts(code);
  const sourceLines = lineStarts(source);
  const pairs: [number, number][] = [];
  decode(JSON.parse(sourceMap).mappings).forEach((segments, line) => {
    for (const [column, , sourceLine, sourceColumn = 0] of segments) {
      const start = sourceLine === undefined ? undefined : sourceLines[sourceLine];
      if (start !== undefined)
        pairs.push([(generatedLines[line] ?? code.length) + column, start + sourceColumn]);
    }
  });
  return pairs;
}

export function offsetTable(pairs: [number, number][]): OffsetTable {
  const table: OffsetTable = [];
  let shift: number | undefined;
  for (const [generated, original] of pairs) {
    // Most tokens are as far apart as they were, and need no entry.
    if (original - generated !== shift) table.push(generated, original);
    shift = original - generated;
  }
  return table;
}
