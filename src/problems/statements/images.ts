/** The images that a statement names. No other file is taken, since a picture may give a solution away. */
import { posix } from "node:path";
import type { Files } from "../../../sandbox/files.ts";
import { MEBIBYTE } from "../../../sandbox/limits.ts";
import { listed } from "../files/names.ts";
import type { FileTree } from "../files/tree.ts";
import type { Reading } from "../reading.ts";
import type { Candidate } from "./choice.ts";
import { findImage, imageTypeOf } from "./image-names.ts";

/** They are stored in the problem's description, which is read for every submission. */
const IMAGE_BYTES = 4 * MEBIBYTE;
const MOST_IMAGES = 100;

const TAG = /<img\s[^<>]*?\bsrc\s*=\s*(?:"([^"<]+)"|'([^'<]+)'|([^\s<>]+))/gi;

/** In each, whichever group matches is the name. */
const REFERENCES: Record<Candidate["format"], RegExp[]> = {
  markdown: [
    /!\[[^[\]]*\]\(\s*(?:<([^<>]+)>|((?:[^\s()]|\([^\s()]*\))+))/g,
    /^ {0,3}\[[^\]\n]+\]: *(\S+\.(?:png|jpe?g|svg|gif|webp))\b/gim,
    TAG,
  ],
  html: [TAG],
  latex: [/\\(?:includegraphics\*?\s*(?:\[[^[\]]*\]\s*)?|illustration\s*\{[^{}]*\}\s*)\{([^{}]+)\}/g],
  text: [],
};

/** By their paths from the statement's folder. */
export async function imagesOf(
  text: string,
  { path, format }: Candidate,
  tree: FileTree,
  { note }: Pick<Reading, "note">,
): Promise<Files> {
  const references = new Set(
    REFERENCES[format]
      .flatMap((pattern) => [...text.matchAll(pattern)])
      .map((match) => match.slice(1).join(""))
      .filter((reference) => !reference.startsWith("data:")),
  );
  const home = posix.dirname(path);
  const names = tree.paths.filter(imageTypeOf).map((each) => posix.relative(home, each));
  const images: Files = {};
  const missing: string[] = [];
  const excess = [...references].slice(MOST_IMAGES);
  let total = 0;
  for (const reference of [...references].slice(0, MOST_IMAGES)) {
    const name = findImage(reference, names);
    if (name === undefined) {
      missing.push(reference);
      continue;
    }
    const size = await tree.size(posix.join(home, name));
    if (total + size > IMAGE_BYTES) {
      excess.push(reference);
      continue;
    }
    total += size;
    images[name] = { base64: (await tree.read(posix.join(home, name))).toString("base64") };
  }
  if (missing.length > 0)
    note(
      `${path} names ${listed(missing)}, which students will not see. An image must be a PNG, JPEG, SVG, GIF or WebP file in the problem's folder.`,
    );
  if (excess.length > 0)
    note(
      `${path} may have ${MOST_IMAGES} images, of ${IMAGE_BYTES / MEBIBYTE} MiB in all, so students will not see ${listed(excess)}.`,
    );
  return images;
}
