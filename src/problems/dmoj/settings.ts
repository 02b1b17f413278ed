/** DMOJ's `init.yml`. A key that is missing from a case is taken from its batch, and then from the top. */
import { z } from "zod";

const fileName = z.coerce.string().optional();

/** How to build and call an external checker or interactor. */
const bridgeShape = {
  files: z.union([z.string(), z.array(z.string())], "must be a file's name, or a list of them").optional(),
  lang: z.string().optional(),
  type: z.string().optional(),
  flags: z.array(z.string()).optional(),
  args_format_string: z.string().optional(),
};

const checkerSchema = z.union(
  [
    z.string(),
    z.object({
      name: z.string(),
      args: z
        .object({
          ...bridgeShape,
          precision: z.coerce.number().int().optional(),
          error_mode: z.enum(["default", "absolute", "relative"]).optional(),
          split_on: z.string().optional(),
          filter_new_line: z.boolean().optional(),
        })
        .optional(),
    }),
  ],
  "must be a name, or have a name and args",
);

const inherited = {
  in: fileName,
  out: fileName,
  points: z.number().optional(),
  checker: checkerSchema.optional(),
};

/** Unknown keys are kept, to be named in a warning. */
const caseSchema = z.looseObject(inherited);

const entrySchema = z.looseObject({
  ...inherited,
  batched: z.array(caseSchema).min(1).optional(),
  dependencies: z.array(z.int()).optional(),
});

const formatsSchema = z.looseObject({
  input_format: z.string().optional(),
  output_format: z.string().optional(),
  case_points: z.array(z.number()).optional(),
});

export const settingsSchema = z.looseObject({
  ...inherited,
  archive: fileName,
  interactive: z.object(bridgeShape).optional(),
  test_cases: z
    .union([z.array(entrySchema), formatsSchema], "must be a list of cases, or name their files' formats")
    .optional(),
  pretest_test_cases: z.array(entrySchema).optional(),
  time_limit: z.number().positive().optional(),
  memory_limit: z.number().positive().optional(),
  output_limit_length: z.number().positive().optional(),
});

/** What decides a verdict on DMOJ, and cannot be done here. */
export const FOREIGN_GRADERS = ["custom_judge", "signature_grader"];

const KNOWN_KEYS = new Set([
  ...[settingsSchema, entrySchema, formatsSchema].flatMap(({ shape }) => Object.keys(shape)),
  // These change only what DMOJ shows, or how it runs a program.
  ...["output_prefix_length", "wall_time_factor", "unbuffered", "hints"],
]);

export type Settings = z.output<typeof settingsSchema>;
export type Bridge = NonNullable<Settings["interactive"]>;
export type Entry = z.output<typeof entrySchema>;
export type Formats = z.output<typeof formatsSchema>;
export type CheckerSetting = z.output<typeof checkerSchema>;

export function unknownKeys(settings: Settings): string[] {
  const entries = [settings.test_cases ?? [], settings.pretest_test_cases ?? []].flat() as Entry[];
  const nodes = [settings, ...entries, ...entries.flatMap(({ batched = [] }) => batched)];
  return [...new Set(nodes.flatMap(Object.keys))].filter((key) => !KNOWN_KEYS.has(key));
}
