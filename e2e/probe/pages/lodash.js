import _ from "lodash";

window.observe = () => {
  const cached = _.memoize((n) => n);
  const copy = _.cloneDeep(new Map([[1, new Set([2])]]));
  return {
    constructorsAreNative: [Map, Set, WeakMap, WeakSet, Proxy].every(_.isNative),
    methodsAreNative: [Map.prototype.set, Set.prototype.add, Function.prototype.toString].every(_.isNative),
    cachesInNativeMap: cached.cache.__data__.map instanceof Map,
    clones: _.isMap(copy) && _.isEqual(copy, new Map([[1, new Set([2])]])),
  };
};
