/** What a console shows: the program's output and the person's answers, in order. */
import { SHOWN_CHARACTERS } from "../counts.ts";

export interface Piece {
  /** Stays the same while older pieces are dropped, so that a screen reader reads only what is new. */
  id: number;
  kind: "stdout" | "stderr" | "typed";
  text: string;
}

export interface Transcript {
  pieces: Piece[];
  /** How many characters were dropped from its start. */
  dropped: number;
}

const SHOWN_PIECES = 2_000;

export class Recorder {
  #pieces: Piece[] = [];
  #dropped = 0;
  #length = 0;
  #nextId = 0;
  /** The last piece, until it has been shown. */
  #growing: Piece | undefined;

  add(kind: Piece["kind"], text: string): void {
    if (this.#growing?.kind !== kind) {
      this.#growing = { id: this.#nextId++, kind, text: "" };
      this.#pieces.push(this.#growing);
    }
    this.#growing.text += text;
    this.#length += text.length;
  }

  /** Keeps the end, where the prompt is. */
  snapshot(): Transcript {
    this.#growing = undefined;
    let first = 0;
    while (this.#length > SHOWN_CHARACTERS || this.#pieces.length - first > SHOWN_PIECES) {
      const piece = this.#pieces[first] as Piece;
      const isCrowded = this.#pieces.length - first > SHOWN_PIECES;
      const cut = Math.min(piece.text.length, isCrowded ? Infinity : this.#length - SHOWN_CHARACTERS);
      if (cut === piece.text.length) first++;
      else this.#pieces[first] = { ...piece, text: piece.text.slice(cut) };
      this.#length -= cut;
      this.#dropped += cut;
    }
    this.#pieces = this.#pieces.slice(first);
    return { pieces: [...this.#pieces], dropped: this.#dropped };
  }
}
