import type { TestServer } from "./server.ts";

/** Public bug reports rebuilt with the real libraries. Await `ready`, then call `step()` for each cycle. */
export const LEAK_CASES = [
  "alpine-nested",
  "bootstrap-tooltip",
  "es6-collections",
  "jquery1-cache",
  "jquery2-data",
  "stimulus-controller",
  "vue-deps",
  "weakmap-polyfill",
] as const;
export type LeakCase = (typeof LEAK_CASES)[number];

export function leakCaseUrl(server: TestServer, name: LeakCase, variant: "leaky" | "fixed"): string {
  return server.url(`/e2e/fixtures/leak-cases/${name}.html?v=${variant}`);
}

/** An expression that runs a leak case for some cycles. */
export function runCycles(cycles: number): string {
  return `ready.then(async () => { for (let cycle = 0; cycle < ${cycles}; cycle++) await step(); })`;
}
