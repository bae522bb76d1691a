import { createEntityAdapter } from "@reduxjs/toolkit";
import { produce } from "immer";

const MOST = location.search.includes("clean") ? 200 : Number.POSITIVE_INFINITY;
const adapter = createEntityAdapter();
const reducers = {
  pushed(list, entry) {
    list.push(entry);
    if (list.length > MOST) list.shift();
  },
  spread: (list, entry) => [entry, ...list].slice(0, MOST),
  keyed(byId, entry) {
    byId[entry.id] = entry;
    const ids = Object.keys(byId);
    if (ids.length > MOST) delete byId[ids[0]];
  },
  adapted(table, entry) {
    adapter.addOne(table, entry);
    if (table.ids.length > MOST) adapter.removeOne(table, table.ids[0]);
  },
};
const slices = {
  pushed: { pushed: [] },
  spread: { spread: [] },
  keyed: { keyed: {} },
  adapted: { adapted: adapter.getInitialState() },
};
let id = 0;

window.step = () => {
  for (const [name, reduce] of Object.entries(reducers))
    slices[name][name] = produce(slices[name][name], (draft) => reduce(draft, { id: `entry ${++id}` }));
};
