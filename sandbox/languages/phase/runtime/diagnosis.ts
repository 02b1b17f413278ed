/** Finds where in the source an error happened, and what to advise. */
import { explained } from "../../../ending.ts";
import { framesOf, TRACE_LENGTH } from "../../../guest/frames.ts";
import { closestName } from "../../../guest/spelling.ts";
import { type Location, type RunError, TEST_FILE } from "../../../run.ts";
import { asPrefix } from "../infix.ts";
import { BUILTIN_ARITIES, type DebugInformation } from "../unit.ts";
import { boundNames } from "./names.ts";
import { excerpt, type PhaseError, UnboundName } from "./phase-error.ts";
import { units } from "./units.ts";

type Scopes = DebugInformation["scopes"];

interface Place {
  file: string;
  line: number;
  column: number;
  scopes: Scopes;
  scope: Scopes[number];
}

const KEYWORDS = ["prn", "let", "inc", "return", "and", "or", "not", "T", "F", "None"];

const FOREIGN_NAMES: [RegExp, string][] = [
  [/^(?:print|println|puts|echo|console\.log)$/i, "Did you mean 'prn'?"],
  [/^true$/i, "True is written T."],
  [/^false$/i, "False is written F."],
  [/^(?:null|nil)$/i, "Did you mean 'None'?"],
  [/^(?:break|continue)$/, "Phase cannot leave a loop early, but return leaves its function."],
  [/^(?:else|elif)$/, "Phase has no else; use a second if."],
  [/^range$/, "Did you mean 'seq'? (seq 0 3) is [0 1 2]."],
  [/^append$|\.append$/, "Add to a list with push item list."],
  [/=/, "Phase assigns with let x 1, and compares with (eq x 1)."],
];

function placesOf(error: Error): Place[] {
  const parsed = new Map<string, DebugInformation>();
  return framesOf(error).flatMap(({ file, line }) => {
    const unit = units.get(file);
    if (!unit) return [];
    const debug: DebugInformation = parsed.get(file) ?? JSON.parse(unit.debug);
    parsed.set(file, debug);
    const site = debug.sites[line - 1];
    if (!site) return [];
    return {
      file,
      line: site[0],
      column: site[1],
      scopes: debug.scopes,
      scope: debug.scopes[site[2]] as Place["scope"],
    };
  });
}

function locationOf(places: Place[]): Location {
  const [place] = places;
  return {
    line: place?.line ?? null,
    column: place?.column ?? null,
    trace: places.slice(0, TRACE_LENGTH).map(({ scope, line }) => ({ function: scope.name, line })),
    ...(place?.file === TEST_FILE && { file: TEST_FILE }),
  };
}

export function locate(): Location {
  return locationOf(placesOf(new Error()));
}

/** `origin` is the error whose stack tells the place, when V8 threw it and not the runtime. */
export function diagnose(error: PhaseError, origin: Error = error): RunError {
  const places = placesOf(origin);
  const hint = error instanceof UnboundName ? nameHint(error.unbound, places[0]) : error.hint;
  return explained(error.type, error.message, hint, locationOf(places));
}

function nameHint(name: string, place: Place | undefined): string {
  let visible = boundNames();
  for (let scope = place?.scope; scope; scope = place?.scopes[scope.parent ?? -1]) {
    if (scope.names.includes(name) && place?.file.endsWith(".phs")) {
      return "It has no value at this point: its let or def has not run yet, or its for loop has ended.";
    }
    visible = scope.names.concat(visible);
  }
  const owner = place?.scopes.find(({ names, parent }) => parent !== null && names.includes(name));
  if (owner) return `It exists only inside the function ${excerpt(owner.name)}.`;
  const foreign = FOREIGN_NAMES.find(([pattern]) => pattern.test(name));
  if (foreign) return foreign[1];
  // A hyphen between two words is a minus only if both are names.
  if (
    /[+*/]|-\d/.test(name) ||
    (name.includes("-") && name.split("-").every((part) => visible.includes(part)))
  )
    return `The operator comes first, with spaces: ${asPrefix(name)}.`;
  const similar = closestName(name, [...visible, ...Object.keys(BUILTIN_ARITIES), ...KEYWORDS]);
  return similar
    ? `Did you mean ${excerpt(similar)}?`
    : "Give it a value with let or def first, or put it in quotes if it is text.";
}
