import { INSERTION_END, INSERTION_START, type OffsetTable } from "../unit.ts";

interface Span {
  start: number;
  end: number;
}

/** Changes to a source. Those at one offset appear in the order in which they were made. */
export class Edits {
  readonly #edits: (Span & { text: string; origin?: number })[] = [];

  /** Whether the latest change was made at this offset. */
  endAt(offset: number): boolean {
    return this.#edits.at(-1)?.end === offset;
  }

  /** An error in the text is put down to `origin`. */
  insert(offset: number, text: string, origin = offset): void {
    this.#edits.push({ start: offset, end: offset, text: INSERTION_START + text + INSERTION_END, origin });
  }

  replace({ start, end }: Span, text: string): void {
    this.#edits.push({ start, end, text });
  }

  /** For text that has to come before all else at its offset. */
  prepend(offset: number, text: string): void {
    this.#edits.unshift({ start: offset, end: offset, text });
  }

  apply(source: string, header: string): { code: string; table: OffsetTable } {
    const table = [header.length, 0];
    let code = header;
    let copied = 0;
    for (const { start, end, text, origin = start } of this.#edits.toSorted(
      (left, right) => left.start - right.start,
    )) {
      code += source.slice(copied, start);
      table.push(code.length, ~origin);
      code += text;
      copied = Math.max(copied, end);
      table.push(code.length, copied);
    }
    return { code: code + source.slice(copied), table };
  }
}
