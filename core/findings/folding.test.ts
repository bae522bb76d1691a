import fc from "fast-check";
import { expect, test } from "vitest";
import { fold } from "./folding.ts";

const suspicion = (name, role, count, site?, holdsSites?) => ({
  name,
  role,
  count,
  subject: { site },
  holdsSites,
  samples: [],
});
const outline = (...suspicions) =>
  fold(suspicions).map(({ culprit, holds }) => [culprit, ...holds].map(({ name }) => name).join(" > "));

test("what grows in whole multiples of a holder is folded beneath it", () => {
  expect(
    outline(
      suspicion("inner", "held", 61, 1),
      suspicion("outer", "holder", 30, 2),
      suspicion("odd", "held", 44, 3),
    ),
  ).toEqual(["outer > inner", "odd"]);
});

test("two holders stay apart, unless one is seen to hold the other", () => {
  const small = suspicion("small", "holder", 30, 1);
  const large = suspicion("large", "holder", 90, 2);
  expect(outline(small, large)).toEqual(["large", "small"]);
  expect(outline({ ...small, holdsSites: [2] }, large)).toEqual(["small > large"]);
});

test("a cause explains only a holder of the same elements, and a fault stands alone at the end", () => {
  const ofRows = (each) => ({ ...each, samples: ["<li>"] });
  expect(
    outline(
      suspicion("threw", "fault", 30),
      ofRows(suspicion("rows", "holder", 30, 1)),
      suspicion("unrelated", "holder", 30, 2),
      ofRows(suspicion("no unload", "cause", 30)),
    ),
  ).toEqual(["no unload > rows", "unrelated", "threw"]);
});

test("a retained directive goes under its own cause, or under the only culprit that fits", () => {
  const of = (directive, each) => ({ ...each, subject: { directive } });
  const retained = of(1, suspicion("retained", "held", 30));
  const [first, second] = [suspicion("first", "holder", 30, 1), suspicion("second", "holder", 30, 2)];
  expect(outline(retained, first)).toEqual(["first > retained"]);
  expect(outline(retained, first, second)).toEqual(["first", "second", "retained"]);
  expect(
    outline(retained, of(2, suspicion("other", "cause", 30)), of(1, suspicion("own", "cause", 30))),
  ).toEqual(["other", "own > retained"]);
});

test("of two rules about one collection, the earlier speaks", () => {
  expect(outline(suspicion("detached", "holder", 5, 1), suspicion("growing", "holder", 50, 1))).toEqual([
    "detached",
  ]);
});

test("no suspicion is lost or repeated, even where holders hold each other", () => {
  const shape = fc.record({
    role: fc.constantFrom("cause", "holder", "held", "fault"),
    count: fc.nat(100),
    holdsSites: fc.array(fc.nat(7), { maxLength: 3 }),
  });
  fc.assert(
    fc.property(fc.array(shape, { maxLength: 8 }), (shapes) => {
      const folded = fold(shapes.map((each, site) => ({ ...each, samples: [], subject: { site } })));
      const sites = folded
        .flatMap(({ culprit, holds }) => [culprit, ...holds])
        .map(({ subject }) => subject.site);
      expect(sites.toSorted()).toEqual(shapes.map((_, site) => site));
    }),
    { seed: 5 },
  );
});
