/** PHP's constants, but for the standard streams. */
import { Float, INT_MAX, INT_MIN, type Value } from "../../values/value.ts";
import { JSON_ERRORS, JSON_FLAGS } from "./formats/json-constants.ts";

export const DATE_FORMATS = {
  ATOM: "Y-m-d\\TH:i:sP",
  COOKIE: "l, d-M-Y H:i:s T",
  ISO8601: "Y-m-d\\TH:i:sO",
  RFC822: "D, d M y H:i:s O",
  RFC850: "l, d-M-y H:i:s T",
  RFC1123: "D, d M Y H:i:s O",
  RFC2822: "D, d M Y H:i:s O",
  RFC3339: "Y-m-d\\TH:i:sP",
  RFC3339_EXTENDED: "Y-m-d\\TH:i:s.vP",
  RFC7231: "D, d M Y H:i:s \\G\\M\\T",
  RSS: "D, d M Y H:i:s O",
  W3C: "Y-m-d\\TH:i:sP",
};

export const FILTERS = {
  DEFAULT: 516,
  VALIDATE_INT: 257,
  VALIDATE_BOOL: 258,
  VALIDATE_BOOLEAN: 258,
  VALIDATE_FLOAT: 259,
  VALIDATE_URL: 273,
  VALIDATE_EMAIL: 274,
  NULL_ON_FAILURE: 1 << 27,
};

const floats = (numbers: Record<string, number>): Record<string, Float> =>
  Object.fromEntries(Object.entries(numbers).map(([name, number]) => [name, new Float(number)]));

/** Gives the names consecutive values. */
const counted = (names: string[], first = 0): Record<string, number> =>
  Object.fromEntries(names.map((name, index) => [name, first + index]));

const { PI, E, SQRT2, SQRT1_2, LN2, LN10, LOG2E, LOG10E } = Math;

/** By the start of their names. */
const GROUPS: Record<string, Record<string, Value>> = {
  "": { ...floats({ INF: Infinity, NAN: Number.NaN }), DIRECTORY_SEPARATOR: "/", PATH_SEPARATOR: ":" },
  PHP_: {
    EOL: "\n",
    OS: "Linux",
    OS_FAMILY: "Linux",
    SAPI: "cli",
    VERSION: "8.2.0",
    VERSION_ID: 80_200,
    MAJOR_VERSION: 8,
    MINOR_VERSION: 2,
  },
  PHP_INT_: { MAX: INT_MAX, MIN: INT_MIN, SIZE: 8 },
  PHP_FLOAT_: { ...floats({ EPSILON: Number.EPSILON, MAX: Number.MAX_VALUE, MIN: 2 ** -1022 }), DIG: 15 },
  PHP_ROUND_HALF_: counted(["UP", "DOWN", "EVEN", "ODD"], 1),
  PHP_URL_: counted(["SCHEME", "HOST", "PORT", "USER", "PASS", "PATH", "QUERY", "FRAGMENT"]),
  PHP_QUERY_: { RFC1738: 1, RFC3986: 2 },
  M_: floats({
    PI,
    E,
    SQRT2,
    SQRT1_2,
    LN2,
    LN10,
    LOG2E,
    LOG10E,
    PI_2: PI / 2,
    PI_4: PI / 4,
    "1_PI": 1 / PI,
    "2_PI": 2 / PI,
    SQRT3: Math.sqrt(3),
  }),
  E_: { ERROR: 1, WARNING: 2, NOTICE: 8, STRICT: 2048, DEPRECATED: 8192, ALL: 32_767 },
  STR_PAD_: counted(["LEFT", "RIGHT", "BOTH"]),
  ENT_: { NOQUOTES: 0, COMPAT: 2, QUOTES: 3, SUBSTITUTE: 8, HTML401: 0, XML1: 16, HTML5: 48 },
  MB_CASE_: counted(["UPPER", "LOWER", "TITLE"]),
  CASE_: counted(["LOWER", "UPPER"]),
  COUNT_: counted(["NORMAL", "RECURSIVE"]),
  SORT_: { REGULAR: 0, NUMERIC: 1, STRING: 2, NATURAL: 6, FLAG_CASE: 8 },
  ARRAY_FILTER_USE_: { BOTH: 1, KEY: 2 },
  PREG_: {
    PATTERN_ORDER: 1,
    SET_ORDER: 2,
    OFFSET_CAPTURE: 256,
    UNMATCHED_AS_NULL: 512,
    GREP_INVERT: 1,
    NO_ERROR: 0,
    INTERNAL_ERROR: 1,
    BAD_UTF8_ERROR: 4,
  },
  PREG_SPLIT_: { NO_EMPTY: 1, DELIM_CAPTURE: 2, OFFSET_CAPTURE: 4 },
  JSON_: JSON_FLAGS,
  JSON_ERROR_: counted(Object.keys(JSON_ERRORS)),
  FILTER_: FILTERS,
  DATE_: DATE_FORMATS,
  FILE_: { IGNORE_NEW_LINES: 2, SKIP_EMPTY_LINES: 4, APPEND: 8 },
  LOCK_: counted(["SH", "EX", "UN"], 1),
  SEEK_: counted(["SET", "CUR", "END"]),
  GLOB_: { BRACE: 1024, ONLYDIR: 1 << 30 },
  PATHINFO_: { DIRNAME: 1, BASENAME: 2, EXTENSION: 4, FILENAME: 8 },
  UPLOAD_ERR_: { OK: 0, NO_FILE: 4 },
  SIG: { INT: 2, TERM: 15, WINCH: 28 },
};

export const CONSTANTS: ReadonlyMap<string, Value> = new Map(
  Object.entries(GROUPS).flatMap(([prefix, group]) =>
    Object.entries(group).map(([name, value]) => [prefix + name, value]),
  ),
);
