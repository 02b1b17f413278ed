import library from "tr46";

export const { toASCII } = library;
