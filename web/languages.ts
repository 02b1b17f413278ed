/** What the pages know about each language. The build reads this too, so it must not need a browser. */

export const LANGUAGE_NAMES = {
  python: "Python",
  c: "C",
  cpp: "C++",
  phase: "Phase",
  "phase-classic": "Phase (classic)",
  phel: "Phel",
  javascript: "JavaScript",
  typescript: "TypeScript",
};

export type PlaygroundLanguage = keyof typeof LANGUAGE_NAMES;

export const ALL_LANGUAGES = Object.keys(LANGUAGE_NAMES) as PlaygroundLanguage[];

/** Those that have `runtimeChecks`. */
export const CHECKABLE: PlaygroundLanguage[] = ["c", "cpp"];

/** The page of `docs/` that the service serves as help, since a classroom may have no internet. */
export const HELP_PAGES: Record<PlaygroundLanguage, string> = {
  python: "python",
  c: "c",
  cpp: "c",
  phase: "phase",
  "phase-classic": "phase",
  phel: "phel",
  javascript: "javascript",
  typescript: "javascript",
};
