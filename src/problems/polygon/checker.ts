/** What judges a Polygon package's answers: its checker, and its interactor if it has one. */
import type { XmlElement } from "@rgrove/parse-xml";
import type { Comparison } from "../../schemas/checker.ts";
import type { ProblemRequest } from "../../schemas/problem.ts";
import type { JuryProgram } from "../../schemas/validator.ts";
import { type FileTree, invalid } from "../files/tree.ts";
import { noteForeignChecker, noteLineBreaks } from "../imported.ts";
import { readJurySource, replacingChecker } from "../jury-source.ts";
import type { Obstacle } from "../kattis/programs.ts";
import type { Reading } from "../reading.ts";
import { select } from "./description.ts";

const RESOURCE_FOLDERS = ["files", "."];

const TOKENS = { type: "tokens", caseSensitive: true, spaceChangeSensitive: false } as const;
const within = (tolerance: number): Comparison => ({
  ...TOKENS,
  absoluteTolerance: tolerance,
  relativeTolerance: tolerance,
});

/** What stands in for each of testlib's standard checkers, in a package that lacks its source. */
const STAND_INS = new Map<string, Comparison>([
  ...["wcmp", "ncmp", "icmp", "hcmp", "lcmp"].map((name) => [name, TOKENS] as const),
  ...["yesno", "nyesno"].map((name) => [name, { ...TOKENS, caseSensitive: false }] as const),
  ...["acmp", "rcmp"].map((name) => [name, { ...TOKENS, absoluteTolerance: 1.5e-6 }] as const),
  ["rcmp4", within(1e-4)],
  ["rcmp6", within(1e-6)],
  ["dcmp", within(1e-6)],
  ["rcmp9", within(1e-9)],
  ["fcmp", { type: "lines" }],
]);

export async function readChecker(
  description: XmlElement,
  tree: FileTree,
  tests: ProblemRequest["tests"],
  reading: Reading,
): Promise<NonNullable<ProblemRequest["checker"]>> {
  const [checker] = select(description, "assets/checker");
  const [interactor] = select(description, "assets/interactor");
  const given = (checker ?? interactor) && replacingChecker(reading, interactor !== undefined);
  if (given) return given;
  const { attributes } = select(description, "judging")[0] as XmlElement;
  const scoring = attributes["treat-points-from-checker-as-percent"] === "true" && { pointsArePercent: true };
  if (interactor) {
    const program = await readNeeded(interactor, tree);
    const outputChecker = checker && (await readNeeded(checker, tree));
    return { type: "testlib", ...program, interactive: true, outputChecker, ...scoring };
  }
  if (!checker) return TOKENS;
  const program = await readAsset(checker, tree);
  if (!("obstacle" in program)) return { type: "testlib", ...program, ...scoring };

  const standard = /^std::(\w+)\.cpp$/.exec(checker.attributes.name ?? "")?.[1] ?? "";
  if (standard === "lcmp") await noteLineBreaks("The checker lcmp", tests, reading);
  if (!STAND_INS.has(standard)) noteForeignChecker(describe(checker, program), reading);
  return STAND_INS.get(standard) ?? TOKENS;
}

async function readAsset(asset: XmlElement, tree: FileTree): Promise<JuryProgram | Obstacle> {
  const paths = ["source", "copy"].flatMap((name) => select(asset, name)[0]?.attributes.path ?? []);
  return readJurySource(tree, paths.find((path) => tree.paths.includes(path)) ?? "", RESOURCE_FOLDERS);
}

async function readNeeded(asset: XmlElement, tree: FileTree): Promise<JuryProgram> {
  const program = await readAsset(asset, tree);
  if (!("obstacle" in program)) return program;
  throw invalid(
    `${describe(asset, program)} cannot be run, and nothing else can judge an interactive problem`,
  );
}

function describe(asset: XmlElement, { obstacle }: Obstacle): string {
  const path = select(asset, "source")[0]?.attributes.path;
  return `The package's ${asset.name}${path ? ` (${path})` : ""}, which ${obstacle},`;
}
