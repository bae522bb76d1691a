import { clip, isWindowOrNode } from "../../deep-scan/reflection.ts";
import { field, hasFields, listed, objectOf } from "../shapes.ts";
import { type Framework, pileReading } from "./framework.ts";

/** jQuery has one native listener for each target and type, and keeps the page's handlers in an array beside it. */

/** From a target: its expando, `events` and the type. */
const HOPS_FROM_TARGET = 3;

export const jQuery: Framework = {
  owns: () => false,
  readPile(growth) {
    const { hops, samples } = growth;
    const sample = samples.at(-1);
    const type = field(sample, "origType");
    const namespace = field(sample, "namespace");
    const isHandler = hasFields(sample, "handler", "guid", "selector") && hops.at(-2)?.key === "events";
    if (!isHandler || typeof type !== "string" || typeof namespace !== "string") return null;
    // Before version 2.2 they are in a central cache, which does not name the target.
    const target = objectOf(hops.at(-1 - HOPS_FROM_TARGET)?.value);
    const isNamed = !!target && isWindowOrNode(target);
    const event = clip(namespace ? `${type}.${namespace}` : type, 60);
    return pileReading(growth, {
      from: isNamed ? hops.length - HOPS_FROM_TARGET : -1,
      subject: `jQuery handlers for \`${event}\`${isNamed ? " on {holder}" : ""}`,
      remedy:
        "The handler added{line} is never taken off. Call `.off()` with it, or with a namespace, on teardown.",
      callbacks: listed(field(sample, "handler")),
    });
  },
};
