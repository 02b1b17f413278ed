/** Short pieces of texts that may be megabytes long. */

const CONTEXT = 80;

/** A copy, because V8 keeps a whole string alive for as long as any slice of it. Never half a character. */
function piece(text: string, start: number, end: number): string {
  const whole = (index: number): number => ((text.codePointAt(index - 1) ?? 0) > 0xffff ? index - 1 : index);
  return structuredClone(text.slice(whole(start), whole(end)));
}

/** At most `length` characters from `start`, with an ellipsis wherever some are left out. */
export function excerpt(text: string, length: number, start = 0): string {
  const end = start + length;
  return `${start > 0 ? "…" : ""}${piece(text, start, end)}${end < text.length ? "…" : ""}`;
}

export function commonPrefixLength(left: string, right: string): number {
  const most = Math.min(left.length, right.length);
  let index = 0;
  while (index < most && left.charCodeAt(index) === right.charCodeAt(index)) index++;
  return index;
}

/** Both texts, shortened around the place where they part. */
export function contrast(
  expected: string | undefined,
  actual: string | undefined,
): { expected: string | null; actual: string | null } {
  const common = commonPrefixLength(expected ?? "", actual ?? "");
  const start = common < 2 * CONTEXT ? 0 : common - CONTEXT;
  const shorten = (text: string | undefined) =>
    text === undefined ? null : excerpt(text, 3 * CONTEXT, start);
  return { expected: shorten(expected), actual: shorten(actual) };
}
