import { Counter, collectDefaultMetrics, Gauge, Histogram, Registry } from "prom-client";
import type { PoolState } from "../sandbox/host/pool.ts";
import type { Service } from "../src/service.ts";
import type { App } from "./app-type.ts";

const SECONDS = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30];

export function metricsRoutes(app: App, { sandbox }: Service): void {
  const registry = new Registry();
  const registers = [registry];
  // Its default of 10 ms would wake an idle service a hundred times a second.
  collectDefaultMetrics({ register: registry, eventLoopMonitoringPrecision: 100 });

  const runs = new Counter({
    name: "phasebox_runs_total",
    help: "Runs, each test being one",
    labelNames: ["language", "status"],
    registers,
  });
  const runCpu = new Histogram({
    name: "phasebox_run_cpu_seconds",
    help: "CPU time of a run",
    labelNames: ["language"],
    buckets: SECONDS,
    registers,
  });
  sandbox.on("result", ({ language }, { status, usage }) => {
    runs.inc({ language, status });
    runCpu.observe({ language }, usage.cpuMs / 1000);
  });

  const requests = new Histogram({
    name: "phasebox_request_seconds",
    help: "Time to answer a request",
    labelNames: ["route", "code"],
    buckets: SECONDS,
    registers,
  });
  app.addHook("onResponse", (request, reply, done) => {
    requests.observe(
      { route: request.routeOptions.url ?? "unknown", code: reply.statusCode },
      reply.elapsedTime / 1000,
    );
    done();
  });

  const gauge = (name: string, help: string, read: (state: PoolState) => number): Gauge =>
    new Gauge({
      name,
      help,
      registers,
      collect() {
        this.set(read(sandbox.state));
      },
    });
  gauge("phasebox_workers", "Workers that are ready or running", ({ workerIds }) => workerIds.length);
  gauge("phasebox_workers_busy", "Workers that are running a program", ({ busy }) => busy);
  gauge("phasebox_queue_length", "Submissions waiting for a worker", ({ queued }) => queued);
  new Counter({
    name: "phasebox_workers_replaced_total",
    help: "Workers that were killed, lost or recycled",
    registers,
    collect() {
      this.reset();
      this.inc(sandbox.state.replaced);
    },
  });

  app.get(
    "/metrics",
    {
      config: { rateLimit: false },
      logLevel: "warn",
      schema: { summary: "Metrics for Prometheus", tags: ["operating"] },
    },
    (_request, reply) => {
      reply.type(registry.contentType);
      return registry.metrics();
    },
  );
}
