import { HUNT_ONLY, type LeakCard } from "../card.ts";

const SAVES_PER_FAILURE = 3;
const failedDrafts: object[] = [];

export const failedSaves: LeakCard = {
  id: "failed-saves",
  title: "A leak that skips cycles",
  story: "Only every third press fails to save, and leaves its draft in `failedDrafts`.",
  fix: { to: "failedDrafts.pop(); // once it is reported" },
  things: "failed drafts",
  steps: 1,
  needsHunt: HUNT_ONLY,
  leaky({ watch, number }) {
    if (number % SAVES_PER_FAILURE === 1) failedDrafts.push(watch({ text: new Array(5_000).fill(number) }));
  },
  fixed({ watch, number }) {
    if (number % SAVES_PER_FAILURE !== 1) return;
    failedDrafts.push(watch({ text: new Array(5_000).fill(number) }));
    failedDrafts.pop();
  },
};
