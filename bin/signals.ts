/** npm, the launcher and the terminal may each pass on the same Ctrl+C. */
const ECHO_MS = 1_000;

/** Resolves at the first request to stop. A later one ends the process without waiting. */
export function untilSignalled(): Promise<NodeJS.Signals> {
  const { promise, resolve } = Promise.withResolvers<NodeJS.Signals>();
  let firstAt: number | undefined;
  for (const signal of ["SIGINT", "SIGTERM"] as const) {
    process.on(signal, () => {
      firstAt ??= performance.now();
      if (performance.now() - firstAt > ECHO_MS) process.exit(1);
      resolve(signal);
    });
  }
  return promise;
}
