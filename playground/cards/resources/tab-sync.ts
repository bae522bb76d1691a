import type { Bench, LeakCard } from "../card.ts";

function openCart({ watch }: Bench): BroadcastChannel {
  const cart = watch({ items: [] as unknown[] });
  const channel = new BroadcastChannel("cart");
  channel.onmessage = ({ data }) => cart.items.push(data);
  return channel;
}

export const tabSync: LeakCard = {
  id: "tab-sync",
  title: "An open channel",
  story:
    "Each cart listens to other tabs on a `BroadcastChannel`. Sockets and event sources leak in the same way.",
  fix: { to: "channel.close();" },
  things: "carts",
  leaky: (bench) => void openCart(bench),
  fixed: (bench) => openCart(bench).close(),
};
