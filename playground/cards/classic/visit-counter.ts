import type { LeakCard } from "../card.ts";

interface User {
  name: string;
}

const visitCounts = new Map<User, number>();
const weakVisitCounts = new WeakMap<User, number>();

function countVisit(user: User): void {
  visitCounts.set(user, (visitCounts.get(user) ?? 0) + 1);
}

function countVisitWeakly(user: User): void {
  weakVisitCounts.set(user, (weakVisitCounts.get(user) ?? 0) + 1);
}

export const visitCounter: LeakCard = {
  id: "visit-counter",
  title: "Visit counter",
  story: "Users come and go, and `visitCounts` remembers every one of them.",
  fix: { from: "const visitCounts = new Map();", to: "const visitCounts = new WeakMap();" },
  things: "users",
  leaky: ({ watch, number }) => countVisit(watch({ name: `Visitor ${number}` })),
  fixed: ({ watch, number }) => countVisitWeakly(watch({ name: `Visitor ${number}` })),
};
