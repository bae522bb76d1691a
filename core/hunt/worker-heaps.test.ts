import { expect, onTestFinished, test, vi } from "vitest";
import { WorkerHeaps } from "./worker-heaps.ts";

function workerGaining(url, gains) {
  let usedSize = 1e6;
  const send = async (method) => {
    if (method === "Runtime.getHeapUsage") usedSize += gains.shift();
    return { usedSize };
  };
  return { url, send };
}

test("only steady growth counts, once for a script, and a worker that stays silent is asked no more", async () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const silent = { url: "busy.js", send: vi.fn(() => new Promise(() => {})) };
  const workers = [
    workerGaining("pool.js", Array(8).fill(30_000)),
    workerGaining("pool.js", Array(8).fill(50_000)),
    workerGaining("warming.js", [0, 9e5, 4e5, 2e5, 9e4, 5e4, 3e4, 2e4]),
    workerGaining("small.js", Array(8).fill(5_000)),
    silent,
  ];
  const heaps = new WorkerHeaps({ workers, release: async () => {} });
  for (let cycle = 0; cycle < 8; cycle++) await Promise.all([heaps.measure(), vi.runAllTimersAsync()]);
  expect(heaps.growing).toMatchObject([{ url: "pool.js", total: { steadyGain: 50_000 } }]);
  expect(silent.send).toHaveBeenCalledOnce();
});
