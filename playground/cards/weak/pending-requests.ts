import { HashSet } from "../../specimens/hash-set.ts";
import type { DemoCard } from "../card.ts";

const requestIds = new HashSet();

export const hashSet: DemoCard = {
  id: "hash-set",
  title: "HashSet",
  story:
    "`specimens.HashSet` keeps strings in chained buckets, and doubles them at a load of 0.75. It has no native collection, so the Collections view stays as it is.",
  demo({ number }) {
    for (let index = 0; index < 10; index++) requestIds.add(`request-${number}-${index}`);
    return `${requestIds.size} keys in ${requestIds.capacity} buckets`;
  },
};
