/** The teacher's code that joins every submission in a language. */
import { z } from "zod";
import { fileNameSchema, filesSchema } from "./fields.ts";
import { byLanguage } from "./limits.ts";

const driverSchema = z
  .strictObject({
    files: filesSchema.describe("They replace a submission's files of the same names."),
    main: fileNameSchema.optional().describe("The one of files that is started in place of the submission."),
    fileName: fileNameSchema.optional().describe("The name under which main imports the submission."),
  })
  .refine(({ files, main }) => main === undefined || typeof files[main] === "string", {
    path: ["main"],
    error: "must name a text file among files",
  });

export const driversSchema = byLanguage(driverSchema).describe(
  "For each language, code that is added to a submission.",
);

export type Driver = z.output<typeof driverSchema>;
