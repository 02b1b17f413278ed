/** `phel\http`. */
import type { Definitions } from "../natives.ts";
import { HashMap } from "../values/hash-map.ts";
import { keyword } from "../values/names.ts";
import type { StructType } from "../values/struct.ts";
import type { Fn, Value } from "../values/value.ts";
import {
  filesFromGlobals,
  headersFromServer,
  requestFromArrays,
  requestFromMap,
  superglobal,
  uriFromGlobals,
  uriFromString,
} from "./http/request.ts";
import { emitResponse, responseFromMap } from "./http/response.ts";
import { REQUEST, RESPONSE, UPLOADED_FILE, URI } from "./http/structs.ts";

/** A struct's constructor, which requires every field, and its predicate. */
function struct(name: string, type: StructType): Definitions {
  const construct: Fn = (...values) => type.create(values);
  // The tutorials' requests have no attributes, which came later.
  const required = type.keys.length - Number(type === REQUEST);
  return {
    [name]: Object.defineProperty(construct, "length", { value: required }),
    [`${name}?`]: (value: Value) => type.isTypeOf(value),
  };
}

const responseFromString: Fn = (body) => responseFromMap(HashMap.from([keyword("body"), body]));

export const definitions: Definitions = {
  ...struct("uri", URI),
  ...struct("uploaded-file", UPLOADED_FILE),
  ...struct("request", REQUEST),
  ...struct("response", RESPONSE),
  "uri-from-string": uriFromString,
  "uri-from-globals": uriFromGlobals,
  "files-from-globals": filesFromGlobals,
  "headers-from-server": headersFromServer,
  "request-from-map": requestFromMap,
  "request-from-globals-args": requestFromArrays,
  "request-from-globals": () =>
    requestFromArrays(
      superglobal("$_SERVER"),
      superglobal("$_GET"),
      superglobal("$_POST"),
      superglobal("$_COOKIE"),
      superglobal("$_FILES"),
    ),
  "response-from-map": responseFromMap,
  "response-from-string": responseFromString,
  "create-response-from-map": responseFromMap,
  "create-response-from-table": responseFromMap,
  "create-response-from-string": responseFromString,
  "emit-response": emitResponse,
};
