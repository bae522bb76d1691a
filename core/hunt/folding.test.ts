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

test.each([
  ["kit", '"/user/2" → Array(0) []', 1],
  ["kit", '"/post/2" → Array(0) []', 2],
  [undefined, '"/user/2" → Array(0) []', 2],
])("tables of %s, one of which has %s, are %i findings", (library, sample, findings) => {
  const table = (name, newest, line) => {
    const frames = [
      { url: "kit.js", line, column: 1, functionName: "", package: library, library: !!library },
    ];
    const made = candidate(name, "holder", 1, { grown: { frames, name } });
    return { ...made, words: { ...made.words, samples: [newest] } };
  };
  expect(foldCandidates([table("cache", '"/user/2" → {…}', 1), table("listeners", sample, 2)])).toHaveLength(
    findings,
  );
});
