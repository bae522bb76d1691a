import type { ReplyOf } from "../../core/protocol/methods.ts";
import { CAPS, MAX_PAGE_ROWS } from "../../core/protocol/wire.ts";
import { List } from "../base/containers.ts";
import type { Slot } from "../base/enumerable-weak-map.ts";
import { isSliceOver } from "../base/slices.ts";
import { openHandle } from "../values/open-handle.ts";
import { readers } from "./readers.ts";
import { registry } from "./registry.ts";
import type { Tracked } from "./tracked.ts";
import { Walker } from "./walk.ts";

type Holders = NonNullable<ReplyOf<"holders">>;

const walker = new Walker();

/** One look for an object in every tracked collection, in slices. Between them it holds no page object. */
class Search {
  readonly handle: number;
  readonly found: Holders = new List();
  readonly #slots = registry.slots();
  #slot = this.#next();
  /** How many values of the collection in that slot have been compared. */
  #compared = 0;

  constructor(handle: number) {
    this.handle = handle;
  }

  /** Answers true once it is done. */
  advance(wanted: object): boolean {
    while (this.#slot && this.found.length < MAX_PAGE_ROWS) {
      const collection = registry.keyOf(this.#slot);
      if (collection && !this.#look(collection, this.#slot.value, wanted)) return false;
      this.#slot = this.#next();
      this.#compared = 0;
      if (isSliceOver()) return false;
    }
    return true;
  }

  #next(): Slot<object, Tracked> | undefined {
    return this.#slots.next().value;
  }

  /** Answers true once it is done with this collection. */
  #look(collection: object, { site, id, weakKeys }: Tracked, wanted: object): boolean {
    const reader = readers[site.kind];
    const { get } = reader;
    const isKey = site.kind === "Shim" ? weakKeys?.seen.has(wanted) : reader.has(collection, wanted);
    let isValue = false;
    const compare = (key: unknown): boolean => {
      isValue = get?.(collection, key) === wanted;
      return !isValue && ++this.#compared < CAPS.scannedEntries;
    };
    if (get && !isKey && !walker.walk(collection, reader, this.#compared, compare)) return false;
    if (isKey || isValue) this.found.push({ site: site.id, instance: id, as: isKey ? "key" : "value" });
    return true;
  }
}

let search: Search | undefined;

export function findHolders(handle: number): Holders | null {
  const wanted = openHandle(handle);
  if (search?.handle !== handle) search = new Search(handle);
  if (!search.advance(wanted)) return null;
  const { found } = search;
  search = undefined;
  return found;
}
