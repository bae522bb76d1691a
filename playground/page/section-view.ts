import type { Card, LeakCard, Section } from "../cards/card.ts";
import { make, prose } from "./elements.ts";
import { demoRow, trialRow } from "./run-button.ts";

function leakParts({ id, fix, things, leaky, fixed, needsHunt }: LeakCard): (HTMLElement | string)[] {
  const leakRow = trialRow(id, "leaky", leaky, things);
  if (needsHunt) leakRow.querySelector("button")?.setAttribute("data-needs", "hunt");
  return [
    needsHunt
      ? prose(
          "Its arrays are private to a closure, so only Hunt, or Deep scan in the Shims view, can find them.",
          { class: "hint" },
        )
      : "",
    make("div", { class: "fix" }, fix.from ? make("del", {}, fix.from) : "", make("ins", {}, fix.to)),
    leakRow,
    trialRow(id, "fixed", fixed, things),
  ];
}

function cardView(card: Card): HTMLElement {
  return make(
    "article",
    { id: card.id },
    make("h3", { id: `${card.id}-title` }, card.title),
    prose(card.story, { class: "story" }),
    ...("demo" in card ? [demoRow(card.id, card.demo)] : leakParts(card)),
  );
}

export function sectionView({ id, title, introduction, cards }: Section): HTMLElement {
  return make(
    "section",
    { id },
    make("h2", {}, title),
    prose(introduction),
    make("div", { class: "cards" }, ...cards.map(cardView)),
  );
}
