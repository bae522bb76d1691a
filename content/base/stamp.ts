/**
 * Its constructor answers with the object that it is given, so a subclass puts its private fields on that. No
 * script can see them, and they go with the object, where a WeakMap's table slows every garbage collection.
 * Extending null spares the engine a `this` that would be thrown away.
 */
export class Stamp extends null {
  constructor(object: object) {
    // biome-ignore lint/correctness/noConstructorReturn: that is its purpose
    return object;
  }
}
