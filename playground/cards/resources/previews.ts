import type { LeakCard } from "../card.ts";

let unrevoked = 0;

function previewLink(): string {
  return URL.createObjectURL(new Blob([new Uint8Array(100_000)]));
}

export const previews: LeakCard = {
  id: "previews",
  title: "Object URLs",
  story: "Each preview link keeps its blob of 100 KB, outside the heap that a snapshot shows.",
  fix: { to: "URL.revokeObjectURL(link);" },
  things: "blobs",
  leaky({ count }) {
    previewLink();
    count(++unrevoked);
  },
  fixed({ count }) {
    URL.revokeObjectURL(previewLink());
    count(0);
  },
};
