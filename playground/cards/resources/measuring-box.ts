import { make } from "../../page/elements.ts";
import { type Bench, HUNT_ONLY, type LeakCard } from "../card.ts";

function measureLabel({ stage, number }: Bench): HTMLElement {
  const box = make("div", { style: "display: none" }, `Label ${number}`);
  stage.append(box);
  return box;
}

export const measuringBox: LeakCard = {
  id: "measuring-box",
  title: "Nodes left in the document",
  story:
    "Each label is measured in a hidden box, which stays in the document. Frames pile up in the same way.",
  fix: { to: "box.remove();" },
  things: "boxes",
  needsHunt: HUNT_ONLY,
  leaky(bench) {
    measureLabel(bench);
    bench.count(bench.stage.childElementCount);
  },
  fixed(bench) {
    measureLabel(bench).remove();
    bench.count(bench.stage.childElementCount);
  },
};
