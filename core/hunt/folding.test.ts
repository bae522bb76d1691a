import { expect, test } from "vitest";
import { candidateOf } from "./candidate.ts";
import { foldCandidates } from "./folding.ts";

function candidate(name: string, role, perCycle: number, more = {}) {
  const words = { name, kind: name, subject: {}, samples: ["<tool-bar>"] };
  return { ...candidateOf(words, { cycles: [0, 1], sizes: [0, perCycle] }, role), ...more };
}

test.each([
  [1, ["leftover"]],
  [0, ["leftover", "kept"]],
])(
  "with %i references out of sight beneath a directive's leftover, the culprits are %j",
  (unfollowed, culprits) => {
    const footprint = { heap: 0, buffers: 0, nodes: 0, repeats: 0 };
    const retained = { unfollowed, footprint, tags: ["<tool-bar>"], collections: [], objects: 1 };
    const growth = {
      retained,
      series: { cycles: [], sizes: [] },
      retainedBy: [],
      sharesWith: [],
      siblings: [],
    };
    const folded = foldCandidates([
      candidate("leftover", "cause", 4),
      candidate("listener", "resource", 8, { scanned: [{ index: 0, growth }] }),
      candidate("kept", "retained", 3),
    ]);
    expect(folded.map(({ culprit }) => culprit.words.name)).toEqual(culprits);
  },
);
