import { before, builtIns } from "./natives.js";
import "core-js/stable";
import hasNativeWeakMap from "core-js/internals/weak-map-basic-detection";

window.observe = () => {
  const key = {};
  new WeakMap().set(key, 1);
  return {
    hasNativeWeakMap,
    replacesNothing: builtIns().every((builtIn, index) => builtIn === before[index]),
    leavesKeysAlone: Reflect.ownKeys(key).length === 0,
  };
};
