import { SafeWeakMap } from "../base/containers.ts";
import { deref, NativeWeakRef } from "../base/intrinsics.ts";
import { isSliceOver } from "../base/slices.ts";
import { END, type Reader } from "./readers.ts";

interface Bookmark {
  /** Weak, because an iterator keeps the entries that its collection has since dropped. */
  next: WeakRef<() => unknown>;
  position: number;
}

/** Nearer places are found afresh, and so exactly, however the collection has changed. */
const FAR = 1_000;

/** Walks collections across slices, without starting over for each. */
export class Walker {
  readonly #bookmarks = new SafeWeakMap<object, Bookmark>();

  /**
   * Visits keys from position `from` while `visit` answers true. Answers false if the slice ran out first;
   * a later call goes on from the first position that was not visited.
   */
  walk(collection: object, reader: Reader, from: number, visit: (key: unknown) => boolean): boolean {
    const bookmark = from > FAR ? this.#bookmarks.get(collection) : undefined;
    const resumed = bookmark && bookmark.position <= from ? deref(bookmark.next) : undefined;
    const next = resumed ?? reader.keys(collection);
    let position = resumed && bookmark ? bookmark.position : 0;
    for (let key = next(); key !== END; key = next()) {
      const isVisited = ++position > from;
      const isDone = isVisited && !visit(key);
      // Skipping a key takes less time than reading the clock.
      const isCutShort = !isDone && (isVisited || position % 8192 === 0) && isSliceOver();
      if (!isDone && !isCutShort) continue;
      if (position > FAR) this.#bookmarks.set(collection, { next: new NativeWeakRef(next), position });
      return isDone;
    }
    this.#bookmarks.delete(collection);
    return true;
  }
}
