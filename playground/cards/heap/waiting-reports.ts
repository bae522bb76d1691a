import { HUNT_ONLY, type LeakCard } from "../card.ts";

const signedIn = new Promise<void>(() => {});

async function sendAfter(ready: Promise<unknown>, report: { rows: number[] }): Promise<number> {
  await ready;
  return report.rows.length;
}

export const waitingReports: LeakCard = {
  id: "waiting-reports",
  title: "A promise that never settles",
  story:
    "Each report awaits `signedIn`. Nobody signs in, so the promise keeps every waiting call, with its variables.",
  fix: { from: "await signedIn;", to: "await signInOrGiveUp();" },
  things: "reports",
  needsHunt: HUNT_ONLY,
  leaky: ({ watch, number }) => void sendAfter(signedIn, watch({ rows: new Array(500).fill(number) })),
  fixed: ({ watch, number }) =>
    void sendAfter(Promise.resolve(), watch({ rows: new Array(500).fill(number) })),
};
