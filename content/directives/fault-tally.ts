import type { Fault } from "../../core/protocol/directives.ts";
import { CAPS } from "../../core/protocol/wire.ts";
import { isAtCap } from "../base/caps.ts";
import { List, SafeMap, SafeWeakMap } from "../base/containers.ts";
import { rootOf } from "./dom.ts";

/** One binding's part in a fault. */
export interface Case {
  kind: Fault["kind"];
  binding: number;
  /** False while a garbage collection may yet clear it. */
  certain: boolean;
  /** It is of a kind that can take more collections than it has outlived. */
  isRecent?: boolean;
  sample: string;
  /** Only looked at, never kept. */
  element?: Node | undefined;
  stack?: number | null | undefined;
  detail?: string | undefined;
  site?: number | undefined;
  resource?: number | undefined;
  /** The effect that started it and returned no clean-up. */
  effect?: number | null | undefined;
  /** For a component: the cases of one visit count as one tree. */
  visit?: number | undefined;
  /** Tells apart faults of one kind: the collection, the event type, the line that threw. */
  variant?: string | number | undefined;
}

interface Group {
  fault: Fault & { recent: number; trees: number };
  lastBinding: number;
  lastVisit?: number;
  roots: SafeWeakMap<Node, true>;
}

const SAMPLES = 3;
const MOST_VARIANTS = 100;

/** Counts one directive's bindings by the way in which they went wrong. */
export class FaultTally {
  readonly #groups = new SafeMap<string, Group>();

  add(found: Case): void {
    const { kind, binding, certain, isRecent, sample, element, stack, detail, site, variant, visit } = found;
    const key = `${kind} ${variant}`;
    let group = this.#groups.get(key);
    if (!group) {
      if (variant !== undefined && this.#groups.size >= MOST_VARIANTS) return;
      const blank = { count: 0, doubtful: 0, recent: 0, trees: 0, stack: null, samples: new List<string>() };
      const fault = {
        kind,
        ...blank,
        detail: detail ?? null,
        site: site ?? null,
        effect: found.effect ?? null,
      };
      group = { fault, lastBinding: 0, roots: new SafeWeakMap() };
      this.#groups.set(key, group);
    }
    const { fault, roots } = group;
    fault.stack ??= stack ?? null;
    fault.resource ||= found.resource;
    if (group.lastBinding === binding && kind !== "error") return;
    group.lastBinding = binding;
    if (!certain) {
      fault.doubtful++;
      return;
    }
    if (fault.count++ < SAMPLES) fault.samples.push(sample);
    if (isRecent) {
      fault.recent++;
      return;
    }
    if (visit !== undefined) {
      if (visit !== group.lastVisit) fault.trees++;
      group.lastVisit = visit;
      return;
    }
    const root = element && rootOf(element);
    if (!root || !roots.has(root)) fault.trees++;
    if (root) roots.set(root, true);
  }

  /** These settled faults and the `open` ones as one list, the most frequent first. Only open ones have doubts. */
  mergedWith(open: FaultTally | undefined): List<Fault> {
    const merged = new SafeMap<string, Group["fault"]>();
    this.#groups.forEach(({ fault }, key) => void merged.set(key, { ...fault, doubtful: 0, recent: 0 }));
    const merge = ({ fault }: Group, key: string): void => {
      const known = merged.get(key);
      merged.set(key, {
        ...fault,
        count: fault.count + (known?.count ?? 0),
        trees: fault.trees + (known?.trees ?? 0),
        stack: known?.stack ?? fault.stack,
        samples: known?.count ? known.samples : fault.samples,
      });
    };
    if (open) open.#groups.forEach(merge);
    const faults = new List<Fault>();
    merged.forEach((fault) => void faults.push(fault));
    faults.sort((a, b) => b.count - a.count || b.doubtful - a.doubtful);
    // Before a collection, each Map that dies with its component is a doubt of its own, and no loss.
    isAtCap("faults", faults.filter(({ count }) => count).length);
    return faults.slice(0, CAPS.faults);
  }
}
