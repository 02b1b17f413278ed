/** `JSON.stringify` and `JSON.parse` for plain data that may be large. */
import { weightOf } from "./json-pieces.ts";
import { BULK_BYTES, offload } from "./threads.ts";

export function toJson(value: unknown): Promise<string> {
  return offload(weightOf(value, BULK_BYTES), import.meta.url, stringify, value);
}

export async function fromJson<Value>(text: string): Promise<Value> {
  return (await offload(text.length, import.meta.url, parse, text)) as Value;
}

export function stringify(value: unknown): string {
  return JSON.stringify(value);
}

export function parse(text: string): unknown {
  return JSON.parse(text);
}
