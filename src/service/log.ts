/** Where the service's log goes. */
import pino, { type DestinationStream } from "pino";

const BATCH = { bytes: 8 * 1024, milliseconds: 20 };

/** Each write wakes another thread, which costs more than making the line. Pino writes what is left at the exit. */
export function batchedStdout(): DestinationStream {
  const stdout = pino.destination({ sync: false, minLength: BATCH.bytes });
  let isDue = false;

  function flushSoon(): void {
    if (isDue) return;
    isDue = true;
    setTimeout(() => {
      isDue = false;
      stdout.flush();
    }, BATCH.milliseconds).unref();
  }

  // A flush does nothing while a write is under way, so another must follow it.
  stdout.on("write", (bytes: number) => bytes > 0 && flushSoon());
  return {
    write(line) {
      stdout.write(line);
      flushSoon();
    },
  };
}
