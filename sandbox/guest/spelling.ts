import { distance } from "fastest-levenshtein";

/** No typing slip is this long, and comparing such names would be work that no step pays for. */
const LONGEST_NAME = 64;

/** The known name that `name` is most likely a slip for, if any is close enough. */
export function closestName(name: string, known: Iterable<string>): string | undefined {
  if (name.length > LONGEST_NAME) return undefined;
  const sortedLetters = (word: string): string => [...word].sort().join("");
  const lowered = name.toLowerCase();
  let closest: string | undefined;
  let bound = Math.floor(name.length / 3) + 1;
  for (const candidate of known) {
    if (candidate === name || Math.abs(candidate.length - name.length) >= bound) continue;
    let slips = distance(lowered, candidate.toLowerCase());
    // Two swapped letters are one slip of the fingers.
    if (slips === 2 && sortedLetters(name) === sortedLetters(candidate)) slips = 1;
    if (slips < bound) [closest, bound] = [candidate, slips];
  }
  return closest;
}
