import { enableMapSet, isDraft, produce } from "immer";

enableMapSet();

window.observe = () => {
  const base = new Map([
    ["tags", new Set(["a"])],
    ["other", { n: 1 }],
  ]);
  let drafted = false;
  const next = produce(base, (draft) => {
    drafted = isDraft(draft) && draft instanceof Map;
    draft.get("tags").add("b");
  });
  return {
    drafted,
    changesCopy: [...next.get("tags")].join() === "a,b" && base.get("tags").size === 1,
    sharesRest: next.get("other") === base.get("other"),
    freezes: Object.isFrozen(next),
  };
};
