/** Laying out more would freeze the page. */
export const SHOWN_CHARACTERS = 100_000;

export function formatCount(count: number): string {
  return count.toLocaleString("en");
}
