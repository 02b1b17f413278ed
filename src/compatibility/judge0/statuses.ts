const DESCRIPTIONS = {
  queued: "In Queue",
  running: "Processing",
  accepted: "Accepted",
  wrongAnswer: "Wrong Answer",
  timeLimit: "Time Limit Exceeded",
  compileError: "Compilation Error",
  segmentationFault: "Runtime Error (SIGSEGV)",
  fileTooLarge: "Runtime Error (SIGXFSZ)",
  arithmeticFault: "Runtime Error (SIGFPE)",
  aborted: "Runtime Error (SIGABRT)",
  nonZeroExit: "Runtime Error (NZEC)",
  otherSignal: "Runtime Error (Other)",
  internalError: "Internal Error",
  badExecutable: "Exec Format Error",
};

export interface Judge0Status {
  id: number;
  description: string;
}

/** Judge0 numbers them from 1, in this order. */
export const JUDGE0_STATUSES = Object.fromEntries(
  Object.entries(DESCRIPTIONS).map(([name, description], index) => [name, { id: index + 1, description }]),
) as Record<keyof typeof DESCRIPTIONS, Judge0Status>;
