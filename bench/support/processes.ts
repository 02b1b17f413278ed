import { type Reading, readProcess } from "../../sandbox/host/watchdog.ts";
import type { Server } from "./server.ts";

/** The CPU time and resident memory of the service and its workers together. Linux only. */
export function totalOf(server: Server): Reading {
  const readings = [server.process.pid as number, ...server.workerIds()].flatMap(
    (id) => readProcess(id) ?? [],
  );
  const sum = (key: keyof Reading): number => readings.reduce((total, reading) => total + reading[key], 0);
  return { cpuMs: sum("cpuMs"), residentBytes: sum("residentBytes") };
}
