/** What can go wrong with JSON, by the names of PHP's constants. The place in the list is the code. */
export const JSON_ERRORS = {
  NONE: "No error",
  DEPTH: "Maximum stack depth exceeded",
  STATE_MISMATCH: "State mismatch (invalid or malformed JSON)",
  CTRL_CHAR: "Control character error, possibly incorrectly encoded",
  SYNTAX: "Syntax error",
  UTF8: "Malformed UTF-8 characters, possibly incorrectly encoded",
  RECURSION: "Recursion detected",
  INF_OR_NAN: "Inf and NaN cannot be JSON encoded",
  UNSUPPORTED_TYPE: "Type is not supported",
  INVALID_PROPERTY_NAME: "The decoded property name is invalid",
  UTF16: "Single unpaired UTF-16 surrogate in unicode escape",
} as const;

export type JsonError = keyof typeof JSON_ERRORS;

export const JSON_FLAGS = {
  HEX_TAG: 1,
  HEX_AMP: 2,
  HEX_APOS: 4,
  HEX_QUOT: 8,
  FORCE_OBJECT: 16,
  NUMERIC_CHECK: 32,
  UNESCAPED_SLASHES: 64,
  PRETTY_PRINT: 128,
  UNESCAPED_UNICODE: 256,
  PARTIAL_OUTPUT_ON_ERROR: 512,
  PRESERVE_ZERO_FRACTION: 1024,
  UNESCAPED_LINE_TERMINATORS: 2048,
  OBJECT_AS_ARRAY: 1,
  BIGINT_AS_STRING: 2,
  INVALID_UTF8_IGNORE: 1 << 20,
  INVALID_UTF8_SUBSTITUTE: 1 << 21,
  THROW_ON_ERROR: 1 << 22,
} as const;
