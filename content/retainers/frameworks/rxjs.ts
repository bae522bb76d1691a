import { field, hasFields, listed } from "../shapes.ts";
import { type Framework, pileReading } from "./framework.ts";

const LONGEST_PIPE = 50;

/** RxJS 6 and 7. */
function isSubscription(value: unknown): boolean {
  return hasFields(value, "closed", "_parentage") || hasFields(value, "closed", "_subscriptions");
}

function isSubject(value: unknown): boolean {
  return hasFields(value, "observers", "isStopped");
}

function isObservable(value: unknown): boolean {
  return hasFields(value, "_subscribe") || hasFields(value, "source", "operator") || isSubject(value);
}

/** Each operator's subscriber passes on to the next, and the last has the function given to `subscribe`. */
function observerOf(subscriber: object): unknown {
  let last: unknown = subscriber;
  for (let count = 0; count < LONGEST_PIPE && isSubscription(field(last, "destination")); count++) {
    last = field(last, "destination");
  }
  return field(last, "destination", "partialObserver", "next") ?? field(last, "_next");
}

export const rxjs: Framework = {
  owns: (value) => isSubscription(value) || hasFields(value, "partialObserver") || isObservable(value),
  readPile(growth) {
    const { hops, samples } = growth;
    const sample = samples[0];
    if (!sample || !samples.every(isSubscription) || field(sample, "closed") !== false) return null;
    const last = hops.length - 1;
    const isOfSubject = isSubject(hops[last - 1]?.value);
    if (!isOfSubject && !isSubscription(hops[last - 1]?.value) && last >= 0) return null;
    return pileReading(growth, {
      from: last,
      subject: last < 0 ? "open subscriptions" : `subscriptions ${isOfSubject ? "to" : "added to"} {holder}`,
      remedy:
        "`unsubscribe()` was never called on the subscriptions{made}. Call it on teardown, or end the stream with `takeUntil`.",
      callbacks: listed(observerOf(sample)),
    });
  },
};
