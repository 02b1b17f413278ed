/** What judges a package's answers: its own output validator, or the default one. */
import { isDeepStrictEqual } from "node:util";
import type { ProblemRequest } from "../../schemas/problem.ts";
import { type FileTree, invalid, subtree } from "../files/tree.ts";
import { noteForeignChecker } from "../imported.ts";
import type { Reading } from "../reading.ts";
import { checkerFromFlags } from "./flags.ts";
import { readProgram } from "./programs.ts";
import { isLegacy, isOfKind, type Metadata } from "./settings.ts";

const FOLDERS = ["output_validator", "output_validators"];
const USUAL_PASSES = 2;

export interface Validation {
  checker: ProblemRequest["checker"];
  /** The package's own validator judges. */
  isOwn: boolean;
  /** What a test with these arguments for the validator needs. */
  forTest(args: string[]): Pick<ProblemRequest["tests"][number], "checker" | "checkerArgs">;
}

export async function readValidation(
  tree: FileTree,
  metadata: Metadata,
  reading: Reading,
): Promise<Validation> {
  const { validator_flags: flags = [], validation = [], limits = {} } = metadata;
  const folder = FOLDERS.find((name) => subtree(tree, name).paths.length > 0);
  const interactive = isOfKind(metadata, "interactive");
  const isMultiPass = isOfKind(metadata, "multi-pass");
  const isNeeded = interactive || isMultiPass;
  if (!folder && validation[0] !== "custom" && !isNeeded) return defaultValidation(flags, reading, false);
  if (folder === "output_validators" && isLegacy(metadata) && validation[0] !== "custom" && !isNeeded) {
    reading.note(`${folder} is not used, since problem.yaml does not say "validation: custom".`);
    return defaultValidation(flags, reading, true);
  }
  if (reading.checker) {
    if (isNeeded && !["kattis", "testlib"].includes(reading.checker.type))
      throw invalid("An interactive or multi-pass problem can only be judged by a validator");
    reading.note("The checker that you gave judges in place of the package's output validator.");
    return defaultValidation(flags, reading, true);
  }

  const program = await readProgram(tree, folder ?? "output_validator", reading);
  if ("obstacle" in program) {
    const subject = `The package's output validator, which ${program.obstacle},`;
    if (isNeeded) throw invalid(`${subject} cannot be run, and nothing else can judge this type of problem`);
    noteForeignChecker(subject, reading);
    return defaultValidation(flags, reading, true);
  }
  const { validation_time = 60, validation_memory = 2_048, validation_passes = USUAL_PASSES } = limits;
  return {
    checker: {
      type: "kattis",
      ...program,
      args: flags,
      interactive,
      ...(isMultiPass && { passes: validation_passes }),
      limits: { timeMs: Math.ceil(validation_time * 1_000), memoryMb: Math.ceil(validation_memory) },
    },
    isOwn: true,
    forTest: (args) => (args.length > 0 ? { checkerArgs: args } : {}),
  };
}

function defaultValidation(flags: string[], reading: Reading, hasOwnFlags: boolean): Validation {
  const checker = checkerFromFlags(flags, hasOwnFlags);
  return {
    checker,
    isOwn: false,
    forTest(args) {
      const own = checkerFromFlags([...flags, ...args], hasOwnFlags);
      return reading.checker || isDeepStrictEqual(own, checker) ? {} : { checker: own };
    },
  };
}
