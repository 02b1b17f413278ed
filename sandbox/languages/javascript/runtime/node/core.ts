/** `process` and what is built on its streams. They share a chunk, as each chunk costs a trip to the host. */
export { performance } from "./clock.ts";
export { EventEmitter } from "./events.ts";
export { os } from "./os.ts";
export { process } from "./process.ts";
export { readline } from "./readline.ts";
export { ReadStream, WriteStream } from "./streams.ts";
