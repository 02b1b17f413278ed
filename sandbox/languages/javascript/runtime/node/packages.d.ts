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
