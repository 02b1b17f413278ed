/** Comma-separated values, with PHP's escape character, which protects a quote but stays in the field. */

export interface Dialect {
  separator: string;
  enclosure: string;
  escape: string;
}

const withoutLineEnd = (text: string): string => text.replace(/(?:\r\n|[\r\n])$/, "");

/** The fields of a record. One that is quoted may go on in the lines that `nextLine` gives. */
export function parseRecord(line: string, dialect: Dialect, nextLine: () => string): (string | null)[] {
  if (withoutLineEnd(line) === "") return [null];
  let text = line;
  let position = 0;

  function readQuoted(): string {
    let field = "";
    for (;;) {
      if (position >= text.length) [text, position] = [nextLine(), 0];
      const character = text[position++];
      if (character === undefined) return field;
      if (character === dialect.enclosure && text[position] !== character) return field;
      if (character === dialect.enclosure) position++;
      field += character;
      if (character === dialect.escape && character !== dialect.enclosure) field += text.charAt(position++);
    }
  }

  const fields: string[] = [];
  for (;;) {
    let start = position;
    while (text[start] !== dialect.separator && /[\t ]/.test(text.charAt(start))) start++;
    const isQuoted = text[start] === dialect.enclosure;
    if (isQuoted) position = start + 1;
    const quoted = isQuoted ? readQuoted() : "";
    const end = text.indexOf(dialect.separator, position);
    if (end < 0) return [...fields, quoted + withoutLineEnd(text.slice(position))];
    fields.push(quoted + text.slice(position, end));
    position = end + 1;
  }
}

export function formatRecord(fields: string[], dialect: Dialect): string {
  const { separator, enclosure } = dialect;
  const special = [separator, enclosure, dialect.escape, ..."\n\r\t "].filter(Boolean);
  function quote(field: string): string {
    let quoted = enclosure;
    let previous: string | undefined;
    for (const character of field) {
      quoted += character === enclosure && previous !== dialect.escape ? enclosure + enclosure : character;
      previous = character;
    }
    return quoted + enclosure;
  }
  return fields
    .map((field) => (special.some((mark) => field.includes(mark)) ? quote(field) : field))
    .join(separator);
}
