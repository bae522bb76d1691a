import { Setback } from "./setback.ts";

/** One way to work any map-like or set-like store. */
export interface Implementation {
  hasValues: boolean;
  makeStore(): object;
  makeKey(): object;
  put(store: object, key: object, value: object): void;
  finds(store: object, key: object, value: object): boolean;
  remove(store: object, key: object): void;
}

interface Store {
  set(key: object, value: object): unknown;
  get(key: object): unknown;
  add(key: object): unknown;
  has(key: object): unknown;
  delete?(key: object): unknown;
}

interface JQuery {
  data(element: object, name: string, value?: object): unknown;
  cleanData(elements: object[]): void;
  expando: string;
  cache?: Record<string, unknown>;
}

function hasMethods(value: unknown, ...names: string[]): boolean {
  return (
    Object(value) === value && names.every((name) => typeof Reflect.get(value as object, name) === "function")
  );
}

const isMapLike = (value: unknown): boolean => hasMethods(value, "set", "get");
const isStore = (value: unknown): boolean => isMapLike(value) || hasMethods(value, "add", "has");

/** A "map" is one data name, and its keys are elements: jQuery keeps a plain object's data elsewhere. */
function jQueryData(jQuery: JQuery): Implementation {
  let names = 0;
  return {
    hasValues: true,
    makeStore: () => ({ name: `keyholeAudit${++names}` }),
    makeKey: () => document.createElement("div"),
    put: ({ name }: { name: string }, key, value) => void jQuery.data(key, name, value),
    finds: ({ name }: { name: string }, key, value) => jQuery.data(key, name) === value,
    remove(_, key) {
      // jQuery 1's own clean-up would keep every id in a list, for reuse.
      if (jQuery.cache) delete jQuery.cache[Reflect.get(key, jQuery.expando)];
      else jQuery.cleanData([key]);
    },
  };
}

function fromFactory(makeStore: () => object): Implementation {
  const sample = makeStore();
  if (!isStore(sample)) throw new Setback("not-a-store");
  if (sample === makeStore()) throw new Setback("shared-instance");
  const hasValues = isMapLike(sample);
  return {
    hasValues,
    makeStore,
    makeKey: () => ({}),
    put: (store: Store, key, value) => void (hasValues ? store.set(key, value) : store.add(key)),
    finds: (store: Store, key, value) => (hasValues ? store.get(key) === value : Boolean(store.has(key))),
    remove: (store: Store, key) => void store.delete?.(key),
  };
}

/** `new` suits classes and plain functions alike, but not arrow functions and methods. */
function fromFunction(maker: unknown): Implementation {
  let isConstructor = true;
  try {
    Reflect.construct(Object, [], maker as () => unknown);
  } catch {
    isConstructor = false;
  }
  return fromFactory(() => {
    try {
      return isConstructor ? new (maker as new () => object)() : (maker as () => object)();
    } catch (thrown) {
      throw new Setback("constructor-threw", thrown);
    }
  });
}

/** `again` evaluates the subject once more. An instance that the page uses is never written to. */
export function implementationOf(subject: unknown, again: () => unknown): Implementation {
  if (typeof subject === "function") {
    return hasMethods(subject, "data", "cleanData")
      ? jQueryData(subject as unknown as JQuery)
      : fromFunction(subject);
  }
  if (!isStore(subject)) throw new Setback("not-callable", subject === null ? "null" : typeof subject);
  if (again() !== subject) return fromFactory(again as () => object);
  const maker: unknown = (subject as object).constructor;
  if (typeof maker !== "function" || maker === Object) throw new Setback("no-constructor");
  return fromFunction(maker);
}
