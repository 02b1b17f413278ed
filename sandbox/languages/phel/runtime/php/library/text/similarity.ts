/** How alike two byte strings are, and their natural order. */
import { charge } from "../../../../../../guest/meter.ts";

export function editDistance(from: string, to: string, insertion = 1, replacement = 1, deletion = 1): number {
  charge((from.length + 1) * (to.length + 1));
  const row = Float64Array.from({ length: to.length + 1 }, (_, column) => column * insertion);
  for (const character of from) {
    let diagonal = row[0] as number;
    let left = diagonal + deletion;
    row[0] = left;
    for (let column = 1; column <= to.length; column++) {
      const above = row[column] as number;
      const kept = diagonal + (character === to[column - 1] ? 0 : replacement);
      left = Math.min(kept, above + deletion, left + insertion);
      row[column] = left;
      diagonal = above;
    }
  }
  return row[to.length] as number;
}

/** The longest common run, plus the same count on either side of it. */
export function commonLength(first: string, second: string): number {
  let [longest, firstStart, secondStart] = [0, 0, 0];
  for (let one = 0; one < first.length - longest; one++) {
    for (let other = 0; other < second.length - longest; other++) {
      let length = 0;
      while (one + length < first.length && first[one + length] === second[other + length]) length++;
      charge(length + 1);
      if (length > longest) [longest, firstStart, secondStart] = [length, one, other];
    }
  }
  if (longest === 0) return 0;
  const before = commonLength(first.slice(0, firstStart), second.slice(0, secondStart));
  return (
    before + longest + commonLength(first.slice(firstStart + longest), second.slice(secondStart + longest))
  );
}

export const compareBytes = (left: string, right: string): number =>
  left < right ? -1 : Number(left > right);

/** Runs of digits compare as numbers, or as fractions if one starts with 0. Spaces do not count. */
export function compareNaturally(left: string, right: string): number {
  if (left === "" || right === "") return compareBytes(left, right);
  const tokens = (text: string): string[] =>
    text.replace(/^0+(?=\d)/, "").match(/\d+|[^\t-\r ]|[\t-\r ]$/g) ?? [];
  const [ones, others] = [tokens(left), tokens(right)];
  for (const [index, one] of ones.entries()) {
    const other = others[index] ?? "";
    const areWhole = /^[1-9]/.test(one) && /^[1-9]/.test(other);
    const order = (areWhole && Math.sign(one.length - other.length)) || compareBytes(one, other);
    if (order !== 0) return order;
  }
  return Math.sign(ones.length - others.length);
}

const SOUND_GROUPS = ["AEIOUYHW", "BFPV", "CGJKQSXZ", "DT", "L", "MN", "R"];

export function soundex(text: string): string {
  const letters = text.replace(/[^a-z]/gi, "").toUpperCase();
  const sounds = Array.from(letters, (letter) => SOUND_GROUPS.findIndex((group) => group.includes(letter)));
  const digits = sounds.filter((sound, index) => index > 0 && sound > 0 && sound !== sounds[index - 1]);
  return (letters.charAt(0) + digits.join("")).padEnd(4, "0").slice(0, 4);
}
