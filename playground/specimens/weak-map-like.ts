/** What every WeakMap shim offers. */
export interface WeakMapLike<K extends object, V> {
  get(key: K): V | undefined;
  has(key: K): boolean;
  set(key: K, value: V): unknown;
  delete(key: K): boolean;
}

export function isObject(value: unknown): value is object {
  return Object(value) === value;
}

export function requireObject(value: unknown, role: string): void {
  if (!isObject(value)) throw new TypeError(`${role} must be an object, not ${String(value)}.`);
}

/** A name that no other property has. */
export function randomName(): string {
  return crypto.getRandomValues(new Uint32Array(2)).reduce((name, part) => name + part.toString(36), "");
}
