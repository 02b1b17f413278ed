/** Underlines an error, and writes its hint under the line, where a phone with no hover shows it too. */
import { StateEffect, StateField, type Text } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, WidgetType } from "@codemirror/view";
import type { RunError } from "../../sandbox/run.ts";

class Note extends WidgetType {
  readonly #text: string;

  constructor(text: string) {
    super();
    this.#text = text;
  }

  toDOM(): HTMLElement {
    return Object.assign(document.createElement("div"), { className: "error-note", textContent: this.#text });
  }
}

/** The word at the error's column, or the whole line if there is none. Nothing for an error elsewhere. */
export function rangeOf(
  { line, column, file }: RunError,
  text: Text,
): { from: number; to: number } | undefined {
  if (file || line === null) return undefined;
  const { from, to, text: content } = text.line(Math.min(Math.max(line, 1), text.lines));
  const offset = [...content].slice(0, (column ?? Number.POSITIVE_INFINITY) - 1).join("").length;
  const word = /^\s*(?:[^\s()[\]{},;]+|.)/u.exec(content.slice(offset))?.[0];
  return word ? { from: from + offset, to: from + offset + word.length } : { from, to };
}

function decorate(error: RunError | null, text: Text): DecorationSet {
  const range = error && rangeOf(error, text);
  if (!error || !range) return Decoration.none;
  const line = text.lineAt(range.from);
  const note = Decoration.widget({ widget: new Note(error.hint ?? error.message), block: true, side: 1 });
  const underline =
    range.to > range.from ? [Decoration.mark({ class: "error-mark" }).range(range.from, range.to)] : [];
  return Decoration.set(
    [Decoration.line({ class: "error-line" }).range(line.from), ...underline, note.range(line.to)],
    true,
  );
}

export const showError = StateEffect.define<RunError | null>();

export const errorMark = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(marks, { effects, docChanged, newDoc }) {
    const effect = effects.find((candidate) => candidate.is(showError));
    if (effect) return decorate(effect.value, newDoc);
    return docChanged ? Decoration.none : marks;
  },
  provide: (field) => EditorView.decorations.from(field),
});
