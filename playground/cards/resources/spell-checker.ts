import type { Bench, LeakCard } from "../card.ts";

const SOURCE = "onmessage = ({ data }) => postMessage(data.length); setInterval(() => {}, 60_000)";

async function checkSpelling({ watch }: Bench): Promise<Worker> {
  const worker = watch(new Worker(`data:text/javascript,${encodeURIComponent(SOURCE)}`));
  await new Promise((resolve) => {
    worker.onmessage = resolve;
    worker.postMessage("keyhole");
  });
  return worker;
}

export const spellChecker: LeakCard = {
  id: "spell-checker",
  title: "A worker for each job",
  story: "Each spelling check starts a `Worker`, with a thread and a heap of its own, and leaves it running.",
  fix: { to: "worker.terminate();" },
  things: "workers",
  steps: 6,
  leaky: async (bench) => void (await checkSpelling(bench)),
  fixed: async (bench) => (await checkSpelling(bench)).terminate(),
};
