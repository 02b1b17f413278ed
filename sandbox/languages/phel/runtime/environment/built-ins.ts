/** The built-in namespaces. A topic is loaded when the search for a name reaches it, so common ones come first. */
import { lazily } from "../../../../guest/lazily.ts";
import { definitions as collections } from "../core/collections.ts";
import { definitions as control } from "../core/control.ts";
import { definitions as logic } from "../core/logic.ts";
import { definitions as numbers } from "../core/numbers.ts";
import { definitions as text } from "../core/text.ts";
import type { Definitions } from "../natives.ts";

export const CORE = "phel\\core";
export const TEST = "phel\\test";

const TOPICS = new Map<string, (() => Definitions[])[]>([
  [
    CORE,
    [
      () => [numbers, logic, text, control, collections],
      () => lazily(import("../core/common.ts")).topics,
      () => lazily(import("../core/uncommon.ts")).topics,
    ],
  ],
  [TEST, [() => [lazily(import("../namespaces/test.ts")).definitions]]],
  ["phel\\str", [() => [lazily(import("../namespaces/str.ts")).definitions]]],
  ["phel\\json", [() => [lazily(import("../namespaces/json.ts")).definitions]]],
  ["phel\\html", [() => [lazily(import("../namespaces/html.ts")).definitions]]],
  ["phel\\http", [() => [lazily(import("../namespaces/http.ts")).definitions]]],
  ["phel\\base64", [() => [lazily(import("../namespaces/base64.ts")).definitions]]],
  ["phel\\mock", [() => [lazily(import("../namespaces/mock.ts")).definitions]]],
  // All its names are newer.
  ["phel\\walk", []],
  ["phel\\debug", [() => [lazily(import("../namespaces/debug.ts")).definitions]]],
]);

export function isBuiltInNamespace(namespace: string): boolean {
  return TOPICS.has(namespace);
}

export function builtInNamespaces(): string[] {
  return [...TOPICS.keys()];
}

export function findDefinition(namespace: string, name: string): Definitions[string] | undefined {
  for (const load of TOPICS.get(namespace) ?? []) {
    for (const definitions of load()) if (Object.hasOwn(definitions, name)) return definitions[name];
  }
  return undefined;
}

export function builtInNames(namespace: string): string[] {
  return (TOPICS.get(namespace) ?? []).flatMap((load) => load().flatMap(Object.keys));
}
