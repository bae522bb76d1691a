import { make } from "../../page/elements.ts";
import { unobserved } from "../../specimens/directive/install.ts";
import type { LeakCard } from "../card.ts";
import { mountAndRemove } from "./mount.ts";

const liveRows: Element[] = [];

const callbacks = {
  load: (row: Element): void => void liveRows.push(row),
  unload: (row: Element): void => void liveRows.splice(liveRows.indexOf(row), 1),
};
window.directive("live-row", callbacks);
window.directive("tidy-live-row", callbacks);

export const missingUnload: LeakCard = {
  id: "missing-unload",
  title: "Unload never runs",
  story: "`live-row` cleans up properly, but its rows are removed while the runtime is not looking.",
  fix: { from: "unobserved(() => row.remove());", to: "row.remove();" },
  things: "rows",
  async leaky({ watch, show, number }) {
    const row = watch(make("div", { "live-row": `id: ${number}` }, `#${number}`));
    await show(row);
    unobserved(() => row.remove());
  },
  fixed: mountAndRemove("tidy-live-row"),
};
