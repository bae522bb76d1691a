import type { Card, LeakCard, Section } from "../cards/card.ts";
import { make, prose } from "./elements.ts";
import { demoRow, trialRow } from "./run-button.ts";

function leakParts(card: LeakCard): (HTMLElement | string)[] {
  const { fix, needsHunt } = card;
  const leakRow = trialRow(card, "leaky");
  if (needsHunt) leakRow.querySelector("button")?.setAttribute("data-needs", "hunt");
  return [
    needsHunt ? prose(needsHunt, { class: "hint" }) : "",
    make("div", { class: "fix" }, fix.from ? make("del", {}, fix.from) : "", make("ins", {}, fix.to)),
    leakRow,
    trialRow(card, "fixed"),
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
