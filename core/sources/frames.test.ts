import { expect, test } from "vitest";
import { describeRun, foldFrames } from "./frames.ts";

/** Each letter is a frame: `u` the user's, and any other a package's. */
function folded(letters) {
  const frames = [...letters].map((name) =>
    name === "u" ? { library: false } : { library: true, package: name },
  );
  const spell = (run) => run.frames.map((frame) => frame.package ?? "u").join("");
  return foldFrames(frames)
    .map((run) => (run.folded ? `[${spell(run)}]` : spell(run)))
    .join("");
}

test.each([
  ["uaaaubu", "u[aaa]ubu"],
  ["aaaauab", "a[aa]au[ab]"],
  ["aaabbbab", "a[aa]b[bbab]"],
  ["", ""],
])("%s folds as %s", (letters, expected) => expect(folded(letters)).toBe(expected));

test("a run is described by its packages", () => {
  expect(describeRun({ frames: [{ package: "a" }, {}, { package: "b" }] })).toBe("3 frames in a, b");
  expect(describeRun({ frames: [{}, {}] })).toBe("2 library frames");
});
