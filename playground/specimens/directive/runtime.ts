import { type Callback, type Callbacks, Definition } from "./definition.ts";

export type Directive = <Scope extends object = Record<string, unknown>>(
  name: string,
  callbacks: Callback<Scope> | Callbacks<Scope>,
) => void;

export interface Runtime {
  directive: Directive;
  /** Changes the document unseen, as frameworks do to skip their own writes. Nothing loads or unloads for it. */
  unobserved(change: () => void): void;
}

function elementsIn(nodes: Iterable<Node>): Element[] {
  return [...nodes].filter((node) => node instanceof Element);
}

function depthOf({ parentElement }: Element): number {
  return parentElement ? depthOf(parentElement) + 1 : 0;
}

function inDocumentOrder(elements: Element[]): Element[] {
  return elements.toSorted((a, b) =>
    a.compareDocumentPosition(b) & Node.DOCUMENT_POSITION_FOLLOWING ? -1 : 1,
  );
}

function checked(name: unknown, callbacks: unknown): Callbacks<object> {
  if (typeof name !== "string" || !/^\S+$/.test(name)) {
    throw new TypeError("A directive's name must be a string without spaces.");
  }
  const { load, alter, unload }: Callbacks<object> =
    typeof callbacks === "function" ? { load: callbacks } : Object(callbacks);
  const given = [load, alter, unload].filter((callback) => callback !== undefined);
  if (given.length === 0 || given.some((callback) => typeof callback !== "function")) {
    throw new TypeError(`Directive "${name}" needs a function, or load, alter and unload functions.`);
  }
  return { load, alter, unload };
}

/**
 * A CornerJS-style runtime. It compares bindings with the document as it stands when mutations are
 * delivered, so an element that was only moved keeps its binding.
 */
export function createRuntime(): Runtime {
  const definitions: Definition[] = [];
  /** Registered, and waiting for their first pass over the document. */
  const newcomers: Definition[] = [];
  /** How deep each bound element last stood: by the time it unloads, its tree may have been taken apart. */
  const depths = new WeakMap<Element, number>();
  let isBusy = false;

  function bind(element: Element): void {
    for (const definition of definitions) definition.bind(element);
    if (element.isConnected && definitions.some((definition) => definition.isBound(element))) {
      depths.set(element, depthOf(element));
    }
  }

  function bindTree(element: Element): void {
    bind(element);
    for (const child of elementsIn(element.children)) bindTree(child);
  }

  function releaseDeepestFirst(elements: Element[]): void {
    const bound = elements.filter((element) => depths.has(element));
    for (const element of bound.sort((a, b) => (depths.get(b) ?? 0) - (depths.get(a) ?? 0))) {
      for (const definition of definitions) definition.release(element);
    }
  }

  function apply(records: MutationRecord[]): void {
    const changed = elementsIn(
      records.filter(({ type }) => type === "attributes").map(({ target }) => target),
    );
    const added = records.flatMap(({ addedNodes }) => elementsIn(addedNodes));
    const removed = records.flatMap(({ removedNodes }) => elementsIn(removedNodes));
    releaseDeepestFirst([...removed.flatMap((root) => [root, ...root.querySelectorAll("*")]), ...changed]);
    const arrived = new Set(added);
    for (const element of inDocumentOrder([...added, ...changed].filter((each) => document.contains(each)))) {
      if (arrived.has(element)) bindTree(element);
      else bind(element);
    }
  }

  /** A directive registered inside a callback waits until that pass is over, which keeps parents first. */
  function update(records: MutationRecord[]): void {
    isBusy = true;
    apply(records);
    while (newcomers.length > 0) {
      definitions.push(...newcomers.splice(0));
      bindTree(document.documentElement);
    }
    isBusy = false;
  }

  const observer = new MutationObserver(update);
  function start(): void {
    observer.observe(document, { childList: true, attributes: true, subtree: true });
    update([]);
  }
  // Until then, an element's children may not have been parsed.
  if (document.readyState === "loading") {
    isBusy = true;
    document.addEventListener("DOMContentLoaded", start, { once: true });
  } else start();

  function unobserved(change: () => void): void {
    const pending = observer.takeRecords();
    change();
    observer.takeRecords();
    if (pending.length > 0) queueMicrotask(() => update(pending));
  }

  const directive: Directive = (name, callbacks) => {
    const valid = checked(name, callbacks);
    const key = name.toLowerCase();
    if ([...definitions, ...newcomers].some((definition) => definition.name === key)) {
      throw new Error(`Directive "${key}" is already registered.`);
    }
    newcomers.push(new Definition(key, valid));
    if (!isBusy) update(observer.takeRecords());
  };

  return { directive, unobserved };
}
