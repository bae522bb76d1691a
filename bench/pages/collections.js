// Each workload answers with something that depends on all its work, so that none is optimised away.
const workloads = {
  setAndGet() {
    const map = new Map();
    return () => {
      let sum = 0;
      for (let n = 0; n < 2_000_000; n++) {
        map.set(n & 0xffff, n);
        sum += map.get(n & 0xffff);
      }
      return sum;
    };
  },

  setAndGetFew() {
    const map = new Map();
    return () => {
      let sum = 0;
      for (let n = 0; n < 2_000_000; n++) {
        map.set(n & 1023, n);
        sum += map.get(n & 1023);
      }
      return sum;
    };
  },

  setNewKeys() {
    const map = new Map();
    return () => {
      let sum = 0;
      for (let n = 0; n < 2_000_000; n++) {
        map.set(n, n);
        sum += map.get(n);
      }
      return sum;
    };
  },

  construct() {
    const recent = new Array(64);
    return () => {
      for (let n = 0; n < 200_000; n++) recent[n & 63] = new Map();
      return recent.length;
    };
  },

  setFromArray() {
    const items = Array.from({ length: 100 }, (_, n) => n);
    return () => {
      let sum = 0;
      for (let n = 0; n < 20_000; n++) sum += new Set(items).size;
      return sum;
    };
  },

  weakSet() {
    const keys = Array.from({ length: 200_000 }, (_, id) => ({ id }));
    const map = new WeakMap();
    return () => {
      for (let n = 0; n < keys.length; n++) map.set(keys[n], n);
      return map.get(keys[0]);
    };
  },

  read() {
    const map = new Map(Array.from({ length: 10_000 }, (_, n) => [n, n]));
    return () => {
      let sum = 0;
      for (let round = 0; round < 200; round++) {
        for (let n = 0; n < 10_000; n++) if (map.has(n)) sum += map.get(n);
        for (const value of map.values()) sum += value;
      }
      return sum;
    };
  },
};

window.work = workloads[new URL(document.currentScript.src).hash.slice(1)]();
