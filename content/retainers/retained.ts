/** What a deep scan hands over about one growth. It holds page objects strongly, so it lasts one task. */

/** `description` reads "Closure (createStore)", "Block", "Module" or "Script". */
export interface Scope {
  description: string;
  variables: object;
}

/**
 * How an object was first reached: from another by a key, or as a root with a name of its own. A `hidden` key is a
 * private field, an internal slot, or a variable of the closure `from`, which then has its `scope`.
 */
export type Link =
  | { from: object; key: unknown; hidden: boolean; scope?: Scope }
  | { from: null; name: string; scope: Scope | null; closure: object | null; byClass?: boolean };

export interface Retained {
  /** The holder, or the first of the like objects on the path. Null where there is none, as for a worker. */
  holder: object | null;
  /** For a holder that is no object, such as a string: how it is reached. */
  link?: Link;
  /** What was gained, oldest first: entries, nodes, closures or instances, or resources' callbacks and targets. */
  gained: readonly object[];
  /** The stack that was caught may be that of an entry which has gone again. */
  isStackDoubtful?: boolean;
  /** What was made during the hunt and can be reached from those, each with how many references away it is. */
  reach: Pick<ReadonlyMap<object, number>, "get" | "forEach">;
}

export interface ScannedHeap {
  linkTo(value: object): Link | undefined;
  /** For an object that the debugger has opened: a function's scopes, innermost first, and private fields. */
  internalsOf(
    value: object,
  ): { scopes: readonly Scope[]; fields: Pick<ReadonlyMap<string, object>, "forEach"> } | undefined;
  /** A number by which `core` can ask where a function or class is defined. */
  placeOf(fn: object): number;
}
