import library from "@pkgjs/parseargs";

export const { parseArgs } = library;
