import { FOLDER } from "../run.ts";

/** The same answers on every machine. */
export const os = {
  EOL: "\n",
  arch: () => "x64",
  availableParallelism: () => 1,
  cpus: () => [{ model: "unknown", speed: 0 }],
  endianness: () => "LE",
  homedir: () => FOLDER,
  hostname: () => "phasebox",
  platform: () => "linux",
  tmpdir: () => "/tmp",
  type: () => "Linux",
};
