/** The numbers that a submission may set, in Judge0's units: seconds and kilobytes. */
import type { Limits } from "../../../sandbox/limits.ts";
import type { LimitPolicy } from "../../schemas/limits.ts";
import { inheritedLimit } from "../limits.ts";

export interface Range {
  least: number;
  usual: number;
  most: number;
  isWhole: boolean;
}

export const BATCH_SIZE = 20;

export const KILO = 1_024;

export function rangesOf(policy: LimitPolicy) {
  /** `scale` is how many of our units make one of Judge0's. */
  function inherited(name: keyof Limits, scale: number, usual: number, most: number) {
    const limit = (kind: keyof LimitPolicy, theirs: number): number =>
      Number((inheritedLimit(policy, kind, name, theirs * scale) / scale).toFixed(3));
    return {
      usual: limit("default", usual),
      most: Math.max(limit("default", usual), limit("maximum", most)),
    };
  }
  const seconds = (least: number, usual: number, most: number): Range => ({
    least,
    usual,
    most,
    isWhole: false,
  });
  const whole = (least: number, usual: number, most: number): Range => ({
    least,
    usual: Math.ceil(usual),
    most: Math.ceil(most),
    isWhole: true,
  });

  const time = inherited("timeMs", 1_000, 5, 15);
  const memory = inherited("memoryMb", 1 / KILO, 128_000, 512_000);
  const output = inherited("outputBytes", KILO, 1_024, 4_096);
  return {
    cpu_time_limit: seconds(0, time.usual, time.most),
    cpu_extra_time: seconds(0, 1, 5),
    wall_time_limit: seconds(1, Math.max(10, time.usual + 5), Math.max(20, time.most + 5)),
    memory_limit: whole(2_048, memory.usual, memory.most),
    stack_limit: whole(0, 64_000, 128_000),
    max_file_size: whole(0, output.usual, output.most),
    max_processes_and_or_threads: whole(1, 60, 120),
    number_of_runs: whole(1, 1, 20),
  };
}
