import { useEffect, useMemo, useState } from "preact/hooks";
import { messageOf } from "../../core/error-message.ts";

export interface Loaded<Value> {
  /** Undefined until the first answer. It stays through a reload that fails. */
  value: Value | undefined;
  error: string | null;
}

/**
 * Loads something from the page. A change in `identity` starts over; a change in `revision` loads again
 * behind the value shown, one request at a time, so a slow page never builds up a queue.
 */
export function useLoaded<Value>(
  load: () => Promise<Value>,
  identity: readonly unknown[],
  revision?: unknown,
): Loaded<Value> {
  const [, render] = useState({});
  const query = useMemo(
    () => ({ load, loaded: { value: undefined, error: null } as Loaded<Value>, busy: false, stale: false }),
    identity,
  );
  query.load = load;
  useEffect(() => {
    query.stale = true;
    void (async () => {
      if (query.busy) return;
      query.busy = true;
      while (query.stale) {
        query.stale = false;
        try {
          query.loaded = { value: await query.load(), error: null };
        } catch (error) {
          query.loaded = { value: query.loaded.value, error: messageOf(error) };
        }
        render({});
      }
      query.busy = false;
    })();
    return () => {
      query.stale = false;
    };
  }, [query, revision]);
  return query.loaded;
}
