/** Leaves the other parameters as they are spelled, which `searchParams` does not: a signed URL would break. */
export function withoutParameters(href: string, isDropped: (name: string, value: string) => boolean): URL {
  const url = new URL(href);
  url.search = url.search
    .slice(1)
    .split("&")
    .filter((pair) => ![...new URLSearchParams(pair)].some(([name, value]) => isDropped(name, value)))
    .join("&");
  return url;
}
