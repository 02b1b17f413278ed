/** Types for the browser builds of Node's modules, which have none of their own. */

declare module "events/events.js" {
  export { EventEmitter } from "node:events";
}

declare module "path-browserify" {
  export { default } from "node:path/posix";
}

declare module "@ungap/structured-clone" {
  export function serialize(value: unknown): unknown;
  export function deserialize(serialized: unknown): unknown;
}

declare module "readable-stream" {
  export { default } from "node:stream";
}

declare module "string_decoder/lib/string_decoder.js" {
  export { default } from "node:string_decoder";
}

declare module "@pkgjs/parseargs" {
  export { default } from "node:util";
}

declare module "whatwg-url" {
  export { default } from "node:url";
}

declare module "tr46" {
  const library: { toASCII(domain: string, options: object): string | null };
  export default library;
}

declare module "event-target-shim" {
  export const { Event, EventTarget }: typeof globalThis;
  export function setErrorHandler(handler: (error: unknown) => void): void;
  export function setWarningHandler(handler: () => void): void;
}
