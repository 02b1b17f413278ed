/** `process` and what is built on its streams. They share a chunk, as each chunk costs a trip to the host. */
export { performance } from "./clock.ts";
export { EventEmitter, Machine } from "./events.ts";
export { os } from "./os.ts";
export { createProcess, currentProcess, process } from "./process.ts";
export { ReadStream } from "./read-stream.ts";
export { readline } from "./readline.ts";
export { WriteStream } from "./write-stream.ts";
