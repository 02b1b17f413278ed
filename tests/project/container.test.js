import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { it } from "node:test";
import { validate } from "dockerfile-utils";
import { parse } from "yaml";

it("has a valid Dockerfile that does not end as root", () => {
  const dockerfile = readFileSync("Dockerfile", "utf8");
  assert.deepEqual(validate(dockerfile), []);
  assert.equal(dockerfile.match(/^USER .*/gm).at(-1), "USER node");
});

it("gives no container of the compose file a capability, a writable root or a public port", () => {
  const { services } = parse(readFileSync("docker-compose.yml", "utf8"), { merge: true });
  for (const [name, { read_only, cap_drop, privileged, ports = [] }] of Object.entries(services)) {
    assert.deepEqual(
      { read_only, cap_drop, privileged },
      { read_only: true, cap_drop: ["ALL"], privileged: undefined },
      name,
    );
    for (const port of ports) assert.match(port, /^127\.0\.0\.1:/);
  }
});
