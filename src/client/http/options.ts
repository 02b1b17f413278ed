/** Bad options fail when a plugin is made, not on some later request. No message quotes a value: it may be secret. */

export function checkCount(name: string, value: number): void {
  if (!Number.isInteger(value) || value < 0)
    throw new RangeError(`${name} must be a whole number, 0 or more.`);
}

export function checkText(name: string, value: string): void {
  if (typeof value !== "string" || value === "") throw new TypeError(`${name} must be a non-empty string.`);
}

/** Gives the value as it will be sent. */
export function checkHeader(name: string, value: string): string {
  try {
    if (typeof value === "string") return new Headers([[name, value]]).get(name) as string;
  } catch {}
  throw new TypeError(`The header ${JSON.stringify(name)} needs a plain name and one line of Latin-1 text.`);
}

export function checkUrl(name: string, value: string | URL): URL {
  const url = URL.canParse(String(value)) ? new URL(value) : undefined;
  if (!url || !isHttp(url))
    throw new TypeError(`${name} must be a URL that starts with http:// or https://.`);
  if (url.username || url.password) throw new TypeError(`${name} cannot hold credentials.`);
  return url;
}

export function isHttp({ protocol }: URL): boolean {
  return protocol === "http:" || protocol === "https:";
}
