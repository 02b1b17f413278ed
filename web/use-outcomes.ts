/** A page's latest run and latest grading. One is under way at a time, and starting another stops it. */
import { useEffect, useRef, useState } from "preact/hooks";
import type { RunError } from "../sandbox/run.ts";
import type { GradeResult } from "../src/schemas/grade.ts";
import type { RunRequest } from "../src/schemas/run.ts";
import { type ApiRequest, send } from "./api.ts";
import { type RunView, runProgram } from "./console/run.ts";
import type { Service } from "./use-service.tsx";
import type { TestCase } from "./workspace.ts";

export type Run = RunView & { stepLimit: number };

export interface Grading {
  result: GradeResult;
  /** The cases as they were sent. Absent for a stored problem. */
  tests: TestCase[] | undefined;
}

interface Shown {
  run?: Run;
  grading?: Grading;
  /** The error to underline. */
  error: RunError | null;
}

export interface Outcomes extends Shown {
  isPending: boolean;
  /** What is shown is about to be replaced. A console is not: it must stay audible to a screen reader. */
  isBusy: boolean;
  startRun(request: RunRequest, defaultSteps: number): void;
  startGrading(request: ApiRequest, tests?: TestCase[]): void;
  stop(): void;
  clear(): void;
}

type Work = (signal: AbortSignal, show: (changes: Shown) => void) => Promise<void>;

export function useOutcomes({ fail }: Service): Outcomes {
  const [shown, setShown] = useState<Shown>({ error: null });
  const [isPending, setPending] = useState(false);
  const latest = useRef<AbortController | undefined>(undefined);
  const stop = (): void => latest.current?.abort();

  async function start(work: Work): Promise<void> {
    stop();
    const controller = new AbortController();
    latest.current = controller;
    setPending(true);
    try {
      await work(controller.signal, (changes) => setShown((earlier) => ({ ...earlier, ...changes })));
    } catch (error) {
      if (!controller.signal.aborted) fail(error as Error, () => start(work));
    } finally {
      if (latest.current === controller) setPending(false);
    }
  }

  const isLive = shown.run?.state === "running" || shown.run?.state === "waiting";

  // On a phone, or under a long list of cases, a new result would otherwise be out of sight.
  useEffect(() => {
    if (!isPending)
      document.querySelector(".results .summary")?.scrollIntoView({ block: "nearest", behavior: "smooth" });
  }, [isPending]);

  return {
    ...shown,
    isPending,
    isBusy: isPending && !isLive,
    startRun: (request, defaultSteps) =>
      start((signal, show) =>
        runProgram(request, signal, (view) =>
          show({
            run: { ...view, stepLimit: request.limits?.steps ?? defaultSteps },
            error: view.state === "ended" ? view.result.error : null,
          }),
        ),
      ),
    startGrading: (request, tests) =>
      start(async (signal, show) => {
        const result = await send<GradeResult>(request, signal).catch((failure: unknown) => {
          // The earlier verdict would pass for this program's.
          show({ grading: undefined, error: null });
          throw failure;
        });
        const error = result.error ?? result.tests.find((test) => test.error)?.error ?? null;
        show({ grading: { result, tests }, error });
      }),
    stop,
    clear() {
      stop();
      setShown({ error: null });
    },
  };
}
