import { randomUUID } from "node:crypto";
import { mkdir, readFile, rename, writeFile } from "node:fs/promises";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { decodeText } from "../../../text/decoding.ts";
import { HttpClientError } from "../errors.ts";
import type { Awaitable } from "../types.ts";
import type { Recording } from "./recording.ts";

export interface Recorder {
  save(name: string, recording: Recording): Awaitable<void>;
  load(name: string): Awaitable<Recording | undefined>;
}

export class MemoryRecorder implements Recorder {
  readonly recordings = new Map<string, Recording>();

  save(name: string, recording: Recording): void {
    this.recordings.set(name, recording);
  }

  load(name: string): Recording | undefined {
    return this.recordings.get(name);
  }
}

/** One JSON file for each recording, fit to commit and to edit. */
export class FileRecorder implements Recorder {
  readonly #folder: string;

  constructor(folder: string | URL) {
    this.#folder = folder instanceof URL ? fileURLToPath(folder) : resolve(folder);
  }

  async save(name: string, recording: Recording): Promise<void> {
    const path = this.#pathOf(name);
    // Renamed into place, so that a test running beside this one never reads half a file.
    const draft = join(this.#folder, `${randomUUID()}.tmp`);
    await mkdir(this.#folder, { recursive: true });
    await writeFile(draft, `${JSON.stringify(recording, null, 2)}\n`);
    await rename(draft, path);
  }

  async load(name: string): Promise<Recording | undefined> {
    const path = this.#pathOf(name);
    try {
      const recording = JSON.parse(decodeText(await readFile(path)));
      if (recording?.version !== 1) throw new Error("its version is not 1");
      if (!Number.isInteger(recording.status) || typeof recording.body !== "string")
        throw new Error("it needs a status and a body");
      return recording;
    } catch (cause) {
      const { code, message } = cause as NodeJS.ErrnoException;
      if (code === "ENOENT") return undefined;
      throw new HttpClientError(`The recording ${path} cannot be read: ${message}`, { cause });
    }
  }

  #pathOf(name: string): string {
    if (!/^[\w.-]+$/.test(name))
      throw new TypeError(
        `A recording's name takes letters, digits, "_", "." and "-", unlike ${JSON.stringify(name)}.`,
      );
    return join(this.#folder, `${name}.json`);
  }
}
