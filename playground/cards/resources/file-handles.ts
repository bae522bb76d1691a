import { HUNT_ONLY, type LeakCard } from "../card.ts";

interface Handle {
  id: number;
}

const cleanups = new FinalizationRegistry<{ handle: Handle } | number>(() => {});

export const fileHandles: LeakCard = {
  id: "file-handles",
  title: "FinalizationRegistry cells",
  story: "`cleanups` keeps each held value until its target dies, and the held value refers to the target.",
  fix: { from: "cleanups.register(handle, { handle });", to: "cleanups.register(handle, handle.id);" },
  things: "handles",
  needsHunt: HUNT_ONLY,
  leaky({ watch, number }) {
    const handle = watch({ id: number });
    cleanups.register(handle, { handle });
  },
  fixed({ watch, number }) {
    const handle = watch({ id: number });
    cleanups.register(handle, handle.id);
  },
};
