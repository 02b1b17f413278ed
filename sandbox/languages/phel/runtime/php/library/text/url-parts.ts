/** Takes a URL apart as leniently as `parse_url` does. */

/** In the order of the `PHP_URL_*` constants. */
export const URL_PARTS = ["scheme", "host", "port", "user", "pass", "path", "query", "fragment"] as const;

type UrlParts = { [Part in (typeof URL_PARTS)[number]]?: Part extends "port" ? number : string };

const LARGEST_PORT = 65_535;
const URL_SHAPE = /^(?:([a-z\d+.-]+):)?(?:\/\/([^/?#]*))?([^?#]*)(?:\?([^#]*))?(?:#(.*))?$/is;
const BARE_AUTHORITY = /^[^:/?#]+:\d{1,5}(?:\/|$)/;

export function splitUrl(given: string): UrlParts | undefined {
  const url = given.replace(/[^ -~\x80-\xff]/g, "_");
  const [, scheme, authority, path, query, fragment] =
    URL_SHAPE.exec(BARE_AUTHORITY.test(url) ? `//${url}` : url) ?? [];
  const parts = { scheme, path: path || (url === "" ? "" : undefined), query, fragment };
  if (authority === undefined || (authority === "" && path && scheme?.toLowerCase() === "file")) return parts;
  const at = authority.lastIndexOf("@");
  const [, user, pass] = (at >= 0 && /^([^:]*)(?::(.*))?$/s.exec(authority.slice(0, at))) || [];
  const address = authority.slice(at + 1);
  const colon = address.endsWith("]") ? -1 : address.lastIndexOf(":");
  const [host, digits] = colon < 0 ? [address, ""] : [address.slice(0, colon), address.slice(colon + 1)];
  const port = digits === "" ? undefined : Number.parseInt(digits, 10);
  if (host === "" || (port !== undefined && !(port >= 0 && port <= LARGEST_PORT))) return undefined;
  return { ...parts, host, port, user, pass };
}
