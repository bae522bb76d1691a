import type { DemoCard } from "../card.ts";

const MOST_SEARCHES = 500;
const searches = new Map<string, number[]>();

export const recentSearches: DemoCard = {
  id: "recent-searches",
  title: "A bounded cache",
  story:
    "`searches` grows with each run, up to 500 entries. A hunt says that it is bounded, and confirms no leak.",
  demo({ number }) {
    searches.set(`search ${number}`, [number]);
    if (searches.size > MOST_SEARCHES) searches.delete(searches.keys().next().value as string);
    return `searches has ${searches.size} of at most ${MOST_SEARCHES}`;
  },
};
