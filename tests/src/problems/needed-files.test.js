import assert from "node:assert/strict";
import { it } from "node:test";
import { importsOf } from "../../../src/problems/needed-files.ts";

const PATHS = ["helper.py", "other.py", "tools/__init__.py", "tools/one.py", "tools/two.py", "größe.py"];
const TOOLS = ["tools/__init__.py", "tools/one.py", "tools/two.py"];

for (const [code, expected] of [
  ["import helper as other, tools.one", ["helper.py", "tools/__init__.py", "tools/one.py"]],
  ["from . import helper", ["helper.py"]],
  ["from helper import *", ["helper.py"]],
  ["from tools import (  # both (for now)\n    one,  # first\n    two,\n)", TOOLS],
  ["from tools import one, \\\r\n    two", TOOLS],
  ["import helper  # and not, other", ["helper.py"]],
  ["import größe", ["größe.py"]],
]) {
  it(`finds the files of ${JSON.stringify(code)}`, () =>
    assert.deepEqual(importsOf("test_main.py", code, (path) => PATHS.includes(path)).found, expected));
}
