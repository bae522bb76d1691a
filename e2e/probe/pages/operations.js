// Kept, so that what the probe lists afterwards does not depend on when garbage is collected.
const everMade = [];

// Plays a list of operations on collections, and answers with everything that a page could observe.
function play(operations) {
  const foreign = document.body.appendChild(document.createElement("iframe")).contentWindow;
  const calls = [];
  const objects = [{}, [], () => {}, Symbol("local"), new foreign.Object()];
  const logged = (target) =>
    new Proxy(target, {
      get(_, key) {
        calls.push(`get ${String(key)}`);
        return Reflect.get(target, key);
      },
    });
  const values = [
    ...objects,
    ...[0, -0, 1, "1", Number.NaN, null, undefined, 1n, Symbol.for("shared"), "ab"],
    [objects[0], objects[1]],
    [
      [objects[0], 1],
      [objects[2], 2],
    ],
    [[1, 2], 3],
    Array.from({ length: 40 }, (_, n) => [n, n]),
    logged([[objects[0], 1]]),
    new foreign.Array(3),
    new Set([1, objects[0]]),
    new foreign.Map([[objects[1], 1]]),
    { size: 1, has: () => true, keys: () => [1].values() },
    (key) => calls.push(`callback ${typeof key}`),
    () => {
      throw new RangeError("from a callback");
    },
    {
      *[Symbol.iterator]() {
        try {
          yield [objects[0], 1];
          yield 5;
        } finally {
          calls.push("iterator closed");
        }
      },
    },
  ];
  const makers = {
    new: (kind, args) => new window[kind](...args),
    call: (kind, args) => window[kind](...args),
    foreign: (kind, args) => new foreign[kind](...args),
    foreignTarget: (kind, args) => Reflect.construct(window[kind], args, foreign[kind]),
    functionTarget: (kind, args) => Reflect.construct(window[kind], args, Object),
    clone: (kind, args) => structuredClone(new window[kind](...args)),
    groupBy: (_, args) => Map.groupBy(...args),
    subclass: (kind, args) =>
      new (class Logging extends window[kind] {
        set(key, value) {
          calls.push("subclass set");
          return super.set(key, value);
        }
        add(key) {
          calls.push("subclass add");
          return super.add(key);
        }
        get size() {
          calls.push("subclass size");
          return super.size;
        }
      })(...args),
  };
  const made = [new Map(), new Set(), new WeakMap(), new WeakSet(), {}, new Proxy(new Map(), {})];
  everMade.push(made);

  function describe(value, depth = 0) {
    if (Object(value) !== value) return `${typeof value} ${Object.is(value, -0) ? "-0" : String(value)}`;
    if (made.includes(value)) return `made ${made.indexOf(value)}`;
    if (values.includes(value)) return `value ${values.indexOf(value)}`;
    const items =
      value[Symbol.iterator] && depth < 2 ? [...value].map((item) => describe(item, depth + 1)) : [];
    const tag = Object.prototype.toString.call(value);
    return `${tag} ${value.constructor.name} ${value instanceof Map} ${value.constructor === Set} ${items}`;
  }

  function run({ make, kind, method, receiver, args }) {
    const given = args.map((index) => values[index % values.length]);
    if (!make) return describe(window[kind].prototype[method].apply(made[receiver % made.length], given));
    const collection = makers[make](kind, given);
    const description = describe(collection);
    made.push(collection);
    return description;
  }

  return operations.map((operation) => {
    try {
      return `${run(operation)} | ${calls.splice(0)}`;
    } catch (error) {
      // V8 prints a Map as `#<Map>` only while its `constructor` is a plain function.
      const message = error.message.replace(/#<(Weak)?(Map|Set)>|\[object \w+\]/g, "a collection");
      return `${error.name}: ${message} ${error instanceof Error} | ${calls.splice(0)}`;
    }
  });
}

/** Every property of the built-ins that the probe could have touched, with its flags and source text. */
function describeBuiltIns() {
  const describe = (value) =>
    typeof value === "function"
      ? [value.name, value.length, `${value}`, Reflect.ownKeys(value).map(String), "prototype" in value]
      : typeof value;
  const constructors = [Map, Set, WeakMap, WeakSet, WeakRef, Proxy, Function, Object, Array, Error, Reflect];
  const owners = [window, ...constructors, ...constructors.flatMap(({ prototype }) => prototype ?? [])];
  return owners.map((owner) =>
    Reflect.ownKeys(owner).map((key) => {
      const { value, get, set, ...flags } = Object.getOwnPropertyDescriptor(owner, key);
      return [String(key), flags, describe(value), describe(get), describe(set)];
    }),
  );
}

Object.assign(window, { play, describeBuiltIns });
