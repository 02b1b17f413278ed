/** From bytes to a `Module`. It does not validate: V8 does that with the result. */
import { Reader, UnsupportedError } from "./bytes.ts";
import { OPCODE, readInstruction } from "./instructions.ts";
import { type Bounds, constantOf, KINDS, type Kind, type Module } from "./module.ts";
import { FUNCTION_FORM, HEADER, SECTION } from "./sections.ts";

export function decodeModule(bytes: Uint8Array): Module {
  const file = new Reader(bytes);
  if (file.take(HEADER.length).some((byte, index) => byte !== HEADER[index])) unsupported("header");
  const module: Module = {
    types: [],
    importedFunctions: [],
    otherImports: [],
    functions: [],
    tables: [],
    memories: [],
    globals: [],
    exports: [],
    start: undefined,
    elements: [],
    tags: undefined,
    dataCount: undefined,
    data: undefined,
    customSections: [],
  };
  while (!file.isAtEnd) readSection(file.byte(), new Reader(file.sized()), module);
  return module;
}

function readSection(id: number, reader: Reader, module: Module): void {
  switch (id) {
    case SECTION.custom:
      module.customSections.push({ name: reader.name(), content: reader.bytes.subarray(reader.position) });
      break;
    case SECTION.types:
      module.types = reader.list(() => {
        if (reader.byte() !== FUNCTION_FORM) unsupported("type");
        return { parameters: [...reader.sized()], results: [...reader.sized()] };
      });
      break;
    case SECTION.imports:
      reader.list(() => readImport(reader, module));
      break;
    case SECTION.functions:
      module.functions = reader.list(() => ({ type: reader.unsigned(), locals: [], code: new Uint8Array() }));
      break;
    case SECTION.tables:
      module.tables = reader.list(() => ({ type: reader.byte(), ...readBounds(reader) }));
      break;
    case SECTION.memories:
      module.memories = reader.list(() => readBounds(reader));
      break;
    case SECTION.globals:
      module.globals = reader.list(() => ({
        type: reader.byte(),
        isMutable: reader.byte() === 1,
        initial: readExpression(reader),
      }));
      break;
    case SECTION.exports:
      module.exports = reader.list(() => ({
        name: reader.name(),
        kind: readKind(reader),
        index: reader.unsigned(),
      }));
      break;
    case SECTION.start:
      module.start = reader.unsigned();
      break;
    case SECTION.elements:
      module.elements = reader.list(() => {
        if (reader.unsigned() !== 0) unsupported("element segment");
        return {
          offset: constantOf(readExpression(reader)),
          functions: reader.list(() => reader.unsigned()),
        };
      });
      break;
    case SECTION.code:
      if (reader.unsigned() !== module.functions.length) unsupported("code section");
      for (const defined of module.functions) {
        const body = new Reader(reader.sized());
        defined.locals = body.list(() => ({ count: body.unsigned(), type: body.byte() }));
        defined.code = body.bytes.subarray(body.position);
      }
      break;
    case SECTION.tags:
      module.tags = reader.bytes;
      break;
    case SECTION.dataCount:
      module.dataCount = reader.bytes;
      break;
    case SECTION.data:
      module.data = reader.bytes;
      break;
    default:
      unsupported("section");
  }
}

function readImport(reader: Reader, module: Module): void {
  const origin = { module: reader.name(), name: reader.name() };
  const kind = readKind(reader);
  if (kind === "function") {
    module.importedFunctions.push({ ...origin, type: reader.unsigned() });
    return;
  }
  const description = reader.span(() => {
    if (kind !== "memory") reader.byte();
    if (kind === "memory" || kind === "table") readBounds(reader);
    else reader.unsigned();
  });
  module.otherImports.push({ ...origin, kind, description });
}

function readKind(reader: Reader): Kind {
  return KINDS[reader.byte()] ?? unsupported("kind of import or export");
}

/** Shared and 64-bit memories are refused. */
function readBounds(reader: Reader): Bounds {
  const flags = reader.byte();
  if (flags > 1) unsupported("kind of memory or table");
  return { minimum: reader.unsigned(), maximum: flags === 1 ? reader.unsigned() : undefined };
}

function readExpression(reader: Reader): Uint8Array {
  return reader.span(() => {
    while (readInstruction(reader) !== OPCODE.end);
  });
}

function unsupported(what: string): never {
  throw new UnsupportedError(`The WebAssembly binary has an unsupported ${what}`);
}
