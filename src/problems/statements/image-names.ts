/** How a statement names its images. The importer and the page share this, so that they find the same file. */

/** What browsers can show, by extension. */
export const IMAGE_TYPES: Record<string, string> = {
  png: "image/png",
  jpg: "image/jpeg",
  jpeg: "image/jpeg",
  svg: "image/svg+xml",
  gif: "image/gif",
  webp: "image/webp",
};

export function imageTypeOf(name: string): string | undefined {
  const extension = name.slice(name.lastIndexOf(".") + 1).toLowerCase();
  return Object.hasOwn(IMAGE_TYPES, extension) ? IMAGE_TYPES[extension] : undefined;
}

/** LaTeX leaves out the extension, or names a PDF that has a PNG beside it. Windows ignores the letter case. */
export function findImage(reference: string, names: string[]): string | undefined {
  const wanted = plainName(reference);
  const stem = wanted.replace(/\.(?:pdf|eps)$/, "");
  const images = names.filter(imageTypeOf);
  if (images.includes(reference)) return reference;
  return [wanted, ...Object.keys(IMAGE_TYPES).map((extension) => `${stem}.${extension}`)]
    .map((each) => images.find((name) => plainName(name) === each))
    .find(Boolean);
}

function plainName(reference: string): string {
  const name = decoded(reference).replaceAll("\\", "/").replace(/\?.*/, "");
  return name.trim().replace(/^\.\//, "").normalize().toLowerCase();
}

function decoded(reference: string): string {
  try {
    return decodeURIComponent(reference);
  } catch {
    return reference;
  }
}
