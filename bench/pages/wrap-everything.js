// The baseline: a stack and a WeakRef for every collection, and a WeakRef for every weak key.
{
  const seen = [];
  for (const name of ["Map", "Set", "WeakMap", "WeakSet"]) {
    const { prototype } = window[name];
    const adder = name.endsWith("Map") ? "set" : "add";
    const add = prototype[adder];
    const additions = { count: 0 };
    prototype[adder] = function (key, value) {
      additions.count++;
      if (name.startsWith("Weak")) seen.push(new WeakRef(key));
      return add.call(this, key, value);
    };
    window[name] = new Proxy(window[name], {
      construct(Native, args, newTarget) {
        const made = Reflect.construct(Native, args, newTarget);
        seen.push({ ref: new WeakRef(made), stack: new Error().stack });
        return made;
      },
    });
  }
}
