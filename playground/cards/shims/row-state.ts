import { make } from "../../page/elements.ts";
import { ParallelArrayMap } from "../../specimens/parallel-arrays.ts";
import type { LeakCard } from "../card.ts";

const rowState = ParallelArrayMap<Element, { selected: boolean }>();
const nativeRowState = new WeakMap<Element, { selected: boolean }>();

export const parallelArrays: LeakCard = {
  id: "parallel-arrays",
  title: "Parallel arrays",
  story:
    "`specimens.ParallelArrayMap` has an array of keys and one of values. It is not weak at all: every removed row stays.",
  fix: { from: "const rowState = ParallelArrayMap();", to: "const rowState = new WeakMap();" },
  things: "rows",
  needsHunt:
    "Its arrays are private to a closure, so only Hunt, or Deep scan in the Shims view, can find them.",
  async leaky({ watch, show, number }) {
    const row = watch(make("div", { class: "row" }, `Row ${number}`));
    rowState.set(row, { selected: false });
    await show(row);
    row.remove();
  },
  async fixed({ watch, show, number }) {
    const row = watch(make("div", { class: "row" }, `Row ${number}`));
    nativeRowState.set(row, { selected: false });
    await show(row);
    row.remove();
  },
};
