import { type Bench, HUNT_ONLY, type LeakCard } from "../card.ts";

function markOpening(name: string, { number }: Bench): void {
  performance.mark(name, { detail: { query: `report ${number} `.repeat(500) } });
}

export const timingMarks: LeakCard = {
  id: "timing-marks",
  title: "Performance entries",
  story: "The browser keeps every `performance.mark`, with a copy of its `detail`.",
  fix: { to: 'performance.clearMarks("open");' },
  things: "marks",
  needsHunt: HUNT_ONLY,
  leaky(bench) {
    markOpening("open", bench);
    bench.count(performance.getEntriesByName("open").length);
  },
  fixed(bench) {
    markOpening("tidy-open", bench);
    performance.clearMarks("tidy-open");
    bench.count(performance.getEntriesByName("tidy-open").length);
  },
};
