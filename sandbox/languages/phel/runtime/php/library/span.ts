/** The bounds that an offset and a length select among `size` items. Negative ones count from the end. */
export function span(size: number, offset: number, length: number = size): [start: number, end: number] {
  const start = offset < 0 ? Math.max(0, size + offset) : Math.min(size, offset);
  return [start, length < 0 ? Math.max(start, size + length) : Math.min(size, start + length)];
}
