import assert from "node:assert/strict";
import { it } from "node:test";
import { readConfig } from "../../../src/service/config.ts";

it("has safe defaults, and takes an empty value as none", () => {
  const { host, port, rateLimit } = readConfig({ PORT: " " });
  assert.deepEqual([host, port, rateLimit], ["127.0.0.1", 3000, 1200]);
});

it("forgives letter case and the carriage return of an env file", () => {
  const { logLevel, workers } = readConfig({ LOG_LEVEL: "WARN", PHASEBOX_WORKERS: "3\r" });
  assert.deepEqual([logLevel, workers], ["warn", 3]);
});

it("lowers a default to a maximum that is set below it", () => {
  assert.equal(readConfig({ PHASEBOX_MAX_TIME_MS: "100" }).limits.default.timeMs, 100);
});

for (const [name, value] of [
  ["PORT", "70000"],
  ["PHASEBOX_WORKERS", "0"],
  ["PHASEBOX_RATE_LIMIT", "lots"],
  ["LOG_LEVEL", "loud"],
  ["PHASEBOX_DEFAULT_MEMORY_MB", "2048"],
]) {
  it(`names ${name} when it is ${value}`, () => {
    assert.throws(() => readConfig({ [name]: value }), {
      name: "SettingError",
      message: new RegExp(`^${name} must`),
    });
  });
}
