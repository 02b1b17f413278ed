import { NotFoundError } from "./errors.ts";
import { fetchTransport } from "./transports/fetch.ts";
import { MockTransport } from "./transports/mock.ts";
import { isUndiciInstalled, undiciTransport } from "./transports/undici.ts";
import type { Transport } from "./types.ts";

export interface Candidate {
  /** Whether this transport can be had here. Left out, it always can. */
  condition?(): boolean;
  create(): Transport;
}

export type DiscoveryStrategy = () => Iterable<Candidate>;

const builtInStrategy: DiscoveryStrategy = () => [
  { condition: isUndiciInstalled, create: undiciTransport },
  { condition: () => typeof globalThis.fetch === "function", create: fetchTransport },
];

let strategies: readonly DiscoveryStrategy[] = [builtInStrategy];
let found: Transport | undefined;

/** The first candidate whose condition holds. It is kept until the strategies change. */
export function discoverTransport(): Transport {
  found ??= search();
  return found;
}

function search(): Transport {
  for (const strategy of strategies) {
    for (const candidate of strategy()) {
      if (candidate.condition?.() ?? true) return candidate.create();
    }
  }
  throw new NotFoundError(
    "No HTTP transport was found. Run `npm install undici`, or use a Node.js that has a global fetch.",
  );
}

/** Replaces all strategies. With no argument, it restores the built-in one. */
export function setStrategies(replacements: readonly DiscoveryStrategy[] = [builtInStrategy]): void {
  strategies = [...replacements];
  found = undefined;
}

export function prependStrategy(strategy: DiscoveryStrategy): void {
  setStrategies([strategy, ...strategies]);
}

export function appendStrategy(strategy: DiscoveryStrategy): void {
  setStrategies([...strategies, strategy]);
}

/** Prepend this to have discovery find the mock. */
export function mockStrategy(transport = new MockTransport()): DiscoveryStrategy {
  return () => [{ create: () => transport }];
}
