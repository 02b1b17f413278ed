/** Web storage, which private windows and full quotas refuse. The playground works without it. */

type Area = "localStorage" | "sessionStorage";

export function recall(area: Area, name: string): string | undefined {
  try {
    return window[area].getItem(`phasebox.${name}`) ?? undefined;
  } catch {
    return undefined;
  }
}

/** Tells whether the value was kept. */
export function remember(area: Area, name: string, value: string): boolean {
  try {
    window[area].setItem(`phasebox.${name}`, value);
    return true;
  } catch {
    return false;
  }
}
