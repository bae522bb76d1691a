import { ownValue } from "../values/reflection.ts";
import { intercept } from "./adapter.ts";
import { holdSubscription } from "./attribution.ts";
import { running } from "./callbacks.ts";
import { ownerOf } from "./methods.ts";

let isSubscribing = false;

/** Wraps RxJS's `subscribe`, which any one observable leads to. */
export function watchSubscriptions(observable: unknown): void {
  const prototype = observable ? ownerOf(observable as object, "pipe") : null;
  intercept(prototype ?? undefined, "subscribe", (native, _self, _args, wrapper) => {
    // An operator subscribes to its source in turn, and that ends with the outer subscription.
    if (!running || isSubscribing) return native();
    isSubscribing = true;
    try {
      const subscription = native() as object;
      if (ownValue(subscription, "closed") === false) holdSubscription(subscription, wrapper);
      return subscription;
    } finally {
      isSubscribing = false;
    }
  });
}
