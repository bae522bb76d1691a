const subscribers = new Set();

/** Calls `listener` when the network comes or goes, until the returned function is called. */
export function subscribe(listener) {
  subscribers.add(listener);
  return () => subscribers.delete(listener);
}

for (const type of ["online", "offline"]) {
  addEventListener(type, () => {
    for (const listener of subscribers) listener(navigator.onLine);
  });
}
