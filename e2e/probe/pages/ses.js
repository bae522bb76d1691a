import "ses";

lockdown();

window.observe = () => {
  const compartment = new Compartment();
  return {
    freezes: Object.isFrozen(Map) && Object.isFrozen(Map.prototype) && Object.isFrozen(Map.prototype.set),
    sharesMap: compartment.evaluate("new Map([[1, 2]]).set(3, 4)") instanceof Map,
    hardens: Object.isFrozen(harden(new Set([1]))),
    hidesProbe: compartment.evaluate("typeof __KEYHOLE__") === "undefined",
  };
};
