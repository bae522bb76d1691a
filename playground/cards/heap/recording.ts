import { HUNT_ONLY, type LeakCard } from "../card.ts";

const CHUNK_BYTES = 20_000;
const recorder = { samples: new Uint8Array(), unplayed: new Uint8Array() };

function withChunk(bytes: Uint8Array): Uint8Array<ArrayBuffer> {
  const longer = new Uint8Array(bytes.length + CHUNK_BYTES);
  longer.set(bytes);
  return longer;
}

export const recording: LeakCard = {
  id: "recording",
  title: "A growing buffer",
  story: "`samples` is replaced by a longer copy for each chunk, and what was played is never cut off.",
  fix: { to: "recorder.samples = recorder.samples.slice(played);" },
  things: "chunks",
  needsHunt: HUNT_ONLY,
  leaky({ count }) {
    recorder.samples = withChunk(recorder.samples);
    count(recorder.samples.length / CHUNK_BYTES);
  },
  fixed({ count }) {
    recorder.unplayed = withChunk(recorder.unplayed).slice(CHUNK_BYTES);
    count(recorder.unplayed.length / CHUNK_BYTES);
  },
};
