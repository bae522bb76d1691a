import { make } from "../../page/elements.ts";
import { type Bench, HUNT_ONLY, type LeakCard } from "../card.ts";

const shownCaptions: (ChildNode | null)[] = [];
const shownTexts = { last: "" };

async function showFigure({ watch, show, number }: Bench): Promise<HTMLElement> {
  const figure = watch(make("div", {}, `Figure ${number}`, make("b", {}, "▣")));
  await show(figure);
  figure.remove();
  return figure;
}

export const captions: LeakCard = {
  id: "captions",
  title: "Removed DOM, held by a text node",
  story: "`shownCaptions` keeps only each figure's text node, and a node keeps its whole tree.",
  fix: { from: "shownCaptions.push(figure.firstChild);", to: "shownTexts.last = figure.textContent;" },
  things: "figures",
  needsHunt: HUNT_ONLY,
  async leaky(bench) {
    shownCaptions.push((await showFigure(bench)).firstChild);
  },
  async fixed(bench) {
    shownTexts.last = (await showFigure(bench)).textContent;
  },
};
