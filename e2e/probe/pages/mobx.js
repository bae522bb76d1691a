import { autorun, isObservableMap, isObservableSet, observable, runInAction, toJS } from "mobx";

window.observe = () => {
  const state = observable({ prices: new Map([["tea", 1]]), tags: new Set() });
  const seen = [];
  const stop = autorun(() => seen.push(`${state.prices.get("tea")}/${state.tags.size}`));
  runInAction(() => state.prices.set("tea", 2));
  runInAction(() => state.tags.add("hot"));
  stop();
  return {
    converts: isObservableMap(state.prices) && isObservableSet(state.tags),
    reacts: seen.join() === "1/0,2/0,2/1",
    convertsBack: toJS(state.prices).constructor === Map,
  };
};
