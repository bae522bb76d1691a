import type { LeakCard } from "../card.ts";

interface Order {
  id: number;
  prices: number[];
}

const totalsCache = new Map<Order, number>();
const weakTotalsCache = new WeakMap<Order, number>();

function addUp({ prices }: Order): number {
  return prices.reduce((sum, price) => sum + price, 0);
}

function totalOf(order: Order): number | undefined {
  if (!totalsCache.has(order)) totalsCache.set(order, addUp(order));
  return totalsCache.get(order);
}

function weaklyCachedTotalOf(order: Order): number | undefined {
  if (!weakTotalsCache.has(order)) weakTotalsCache.set(order, addUp(order));
  return weakTotalsCache.get(order);
}

export const memoCache: LeakCard = {
  id: "memo-cache",
  title: "Memo cache",
  story: "`totalsCache` saves adding an order up twice, and keeps each order it was ever asked about.",
  fix: { from: "const totalsCache = new Map();", to: "const totalsCache = new WeakMap();" },
  things: "orders",
  leaky: ({ watch, number }) => void totalOf(watch({ id: number, prices: [4, 12, number] })),
  fixed: ({ watch, number }) => void weaklyCachedTotalOf(watch({ id: number, prices: [4, 12, number] })),
};
