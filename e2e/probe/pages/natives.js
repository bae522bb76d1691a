/** Imported first, to take the built-ins before a library can replace them. */
export const builtIns = () => [
  Map,
  Set,
  WeakMap,
  WeakSet,
  Map.prototype.set,
  Set.prototype.add,
  Set.prototype.union,
];
export const before = builtIns();
