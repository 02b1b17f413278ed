const CAPACITY = 512;

/** `parse`, done once for each pattern or format that a loop uses. */
export function remembered<Parsed>(parse: (source: string) => Parsed): (source: string) => Parsed {
  const known = new Map<string, Parsed>();
  let latest: { source: string; parsed: Parsed } | undefined;
  return (source) => {
    if (latest?.source === source) return latest.parsed;
    let parsed = known.get(source);
    if (parsed === undefined) {
      parsed = parse(source);
      if (known.size === CAPACITY) known.clear();
      known.set(source, parsed);
    }
    latest = { source, parsed };
    return parsed;
  };
}
