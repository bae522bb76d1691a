import { effect, isReactive, reactive, toRaw } from "vue";

window.observe = () => {
  const key = {};
  const [prices, tags, notes] = [new Map(), new Set(), new WeakMap()].map(reactive);
  const seen = [];
  effect(() => seen.push(`${prices.size}/${tags.size}/${notes.get(key)}`));
  prices.set("tea", { cost: 1 });
  tags.add("hot");
  notes.set(key, "n");
  return {
    reacts: seen.join() === "0/0/undefined,1/0/undefined,1/1/undefined,1/1/n",
    wrapsValues: isReactive(prices.get("tea")),
    unwraps: toRaw(prices).constructor === Map,
  };
};
