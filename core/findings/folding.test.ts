import fc from "fast-check";
import { expect, test } from "vitest";
import { fold } from "./folding.ts";

const suspicion = (name, role, count, site?, holdsSites?) => ({
  name,
  role,
  count,
  subject: { site },
  holdsSites,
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

test("a cause explains a holder, and a fault stands alone at the end", () => {
  expect(
    outline(
      suspicion("threw", "fault", 30),
      suspicion("set", "holder", 30, 1),
      suspicion("no unload", "cause", 30),
    ),
  ).toEqual(["no unload > set", "threw"]);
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
      const folded = fold(shapes.map((each, site) => ({ ...each, subject: { site } })));
      const sites = folded
        .flatMap(({ culprit, holds }) => [culprit, ...holds])
        .map(({ subject }) => subject.site);
      expect(sites.toSorted()).toEqual(shapes.map((_, site) => site));
    }),
    { seed: 5 },
  );
});
