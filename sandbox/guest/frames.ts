/** Reads V8's own stack, so that knowing where an error happened costs a running program nothing. */

export interface Frame {
  /** The script's name: a `Source`'s, or a `sourceURL` in evaluated code. */
  file: string;
  /** In the generated JavaScript, 1-based. */
  line: number;
  column: number;
  function: string | null;
}

/** Deep enough to get past a runtime's own frames and still show the program's innermost calls. */
const CAPTURED_FRAMES = 64;

/** How many calls an error's trace shows. */
export const TRACE_LENGTH = 20;

/** From now on an error's `stack` is a list of frames. Not for runtimes whose programs can see `stack`. */
export function useStructuredStacks(): void {
  Error.stackTraceLimit = CAPTURED_FRAMES;
  Error.prepareStackTrace = (_error, sites): Frame[] =>
    sites.map((site) => ({
      file: site.getScriptNameOrSourceURL() ?? "",
      line: site.getLineNumber() ?? 0,
      column: site.getColumnNumber() ?? 0,
      function: site.getFunctionName(),
    }));
}

/** The calls in progress when `error` was made, innermost first. Needs `useStructuredStacks`. */
export function framesOf(error: Error): Frame[] {
  const stack: unknown = error.stack;
  return Array.isArray(stack) ? stack : [];
}
