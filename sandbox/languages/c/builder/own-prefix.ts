/** Put before a program's own names for the linker, and taken off again in its messages. See `ir/symbols.ts`. */
export const OWN_PREFIX = "own.";
