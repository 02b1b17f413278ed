/** Polygon's `problem.xml`. */
import { parseXml, XmlElement } from "@rgrove/parse-xml";
import { type FileTree, findFile, invalid, textIn } from "../files/tree.ts";

export const DESCRIPTION_FILE = "problem.xml";

export async function readDescription(tree: FileTree): Promise<XmlElement> {
  const path = findFile(tree, DESCRIPTION_FILE) as string;
  const text = await textIn(tree, path);
  try {
    return parseXml(text).root as XmlElement;
  } catch (error) {
    throw invalid(`${path} is not valid XML: ${(error as Error).message.split("\n", 1)[0]}`);
  }
}

/** The elements at the end of a path such as `judging/testset`. */
export function select(from: XmlElement | undefined, path: string): XmlElement[] {
  return path
    .split("/")
    .reduce(
      (parents, name) =>
        parents.flatMap(({ children }) =>
          children.filter((child): child is XmlElement => child instanceof XmlElement && child.name === name),
        ),
      from ? [from] : [],
    );
}

export function textAt(from: XmlElement, path: string): string | undefined {
  return select(from, path)[0]?.text.trim();
}

export function numberIn(text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  if (!/^\d+(?:\.\d+)?$/.test(text))
    throw invalid(`${DESCRIPTION_FILE} has "${text}" where a number belongs`);
  return Number(text);
}

/** `kind` is the tag, spelled as a folder under `solutions/` would be. `type` names the compiler. */
export function solutionsIn(description: XmlElement): { path: string; kind: string; type: string }[] {
  return select(description, "assets/solutions/solution").flatMap((solution) => {
    const { tag = "" } = solution.attributes;
    const { path, type = "" } = select(solution, "source")[0]?.attributes ?? {};
    return path ? { path, type, kind: tag === "main" ? "accepted" : tag.replaceAll("-", "_") } : [];
  });
}
