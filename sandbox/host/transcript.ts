/** What a run wrote to its channel, split back into stdout and stderr. */
import { StringDecoder } from "node:string_decoder";
import { PROMPT, STDERR, STDOUT } from "../channel.ts";
import type { RunInput, RunResult } from "../run.ts";

type Output = Pick<RunResult, "stdout" | "stderr" | "output" | "stdoutWithoutPrompts">;

/** Anything shorter is read in about a millisecond. */
export const LONG_BYTES = 256 * 1024;
const NOTHING = Buffer.alloc(0);

export function outputOf(
  chunks: Uint8Array[],
  { interleave = false, deferOutput }: RunInput,
): Output & Pick<RunResult, "transcript"> {
  const isLong = chunks.reduce((bytes, { length }) => bytes + length, 0) >= LONG_BYTES;
  if (deferOutput && isLong) return { stdout: "", stderr: "", transcript: chunks };
  return readTranscript(Buffer.concat(chunks), interleave);
}

export function readTranscript(transcript: Uint8Array, interleave: boolean): Output {
  const streams = Object.entries(splitTranscript(transcript, interleave));
  return Object.fromEntries(streams.map(([name, bytes]) => [name, bytes.toString()])) as Output;
}

export function splitTranscript(
  transcript: Uint8Array,
  interleave: boolean,
): { [Name in keyof Output]: Buffer } {
  const bytes = Buffer.from(transcript.buffer, transcript.byteOffset, transcript.length);
  const hasPrompts = bytes.includes(PROMPT);
  if (!hasPrompts && !bytes.includes(STDERR))
    return { stdout: bytes, stderr: NOTHING, ...(interleave && { output: bytes }) };
  const only = (wanted: readonly number[]): Buffer => {
    const kept = Buffer.allocUnsafe(bytes.length);
    let length = 0;
    let keeping = wanted.includes(STDOUT);
    for (let index = 0; index < bytes.length; index++) {
      const byte = bytes[index] as number;
      if (byte >= PROMPT) keeping = wanted.includes(byte);
      else if (keeping) kept[length++] = byte;
    }
    return kept.subarray(0, length);
  };
  return {
    stdout: only([STDOUT, PROMPT]),
    stderr: only([STDERR]),
    ...(interleave && { output: only([STDOUT, PROMPT, STDERR]) }),
    ...(hasPrompts && { stdoutWithoutPrompts: only([STDOUT]) }),
  };
}

export type StreamName = "stdout" | "stderr";

/** Reads a transcript piece by piece, and passes its text on in whole characters. */
export class TranscriptReader {
  readonly #pass: (stream: StreamName, text: string) => void;
  readonly #decoders = { stdout: new StringDecoder(), stderr: new StringDecoder() };
  #stream: StreamName = "stdout";

  constructor(pass: (stream: StreamName, text: string) => void) {
    this.#pass = (stream, text) => text && pass(stream, text);
  }

  read(bytes: Uint8Array): void {
    for (let start = 0, end = 0; start < bytes.length; start = ++end) {
      while (end < bytes.length && (bytes[end] as number) < PROMPT) end++;
      this.#pass(this.#stream, this.#decoders[this.#stream].write(bytes.subarray(start, end)));
      if (end < bytes.length) this.#stream = bytes[end] === STDERR ? "stderr" : "stdout";
    }
  }

  end(): void {
    for (const stream of ["stdout", "stderr"] as const) this.#pass(stream, this.#decoders[stream].end());
  }
}
