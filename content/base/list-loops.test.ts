import fc from "fast-check";
import { expect, test } from "vitest";
import { List } from "./containers.ts";
import { giveListsLoops } from "./list-loops.ts";

giveListsLoops();

const ARGUMENTS = {
  push: [1, undefined, [2]],
  forEach: [(item, _, list) => item === 3 && list.pop()],
  some: [(item, index) => item === index],
  filter: [(item, index) => (item ?? 0) >= index],
  map: [(item, index) => `${item} ${index}`],
  flatMap: [(item, index) => (item % 2 ? [item, [index]] : item)],
};

/** With its holes. */
const described = (value) => (Array.isArray(value) ? [value.length, Object.entries(value)] : value);

test.each(Object.entries(ARGUMENTS))("%s does what an array's does, also with holes", (name, args) => {
  const arrays = fc.sparseArray(fc.option(fc.nat(6), { nil: undefined }), { maxLength: 12 });
  fc.assert(
    fc.property(arrays, (array) => {
      const outcomeOn = (list) => {
        Object.assign(list, array, { length: array.length });
        return [described(list[name](...args)), described(list)];
      };
      expect(outcomeOn(new List())).toEqual(outcomeOn([]));
    }),
    { seed: 1 },
  );
});
