import { LOOKUP_BOX_MS, LOOKUP_SIZES } from "../../core/audit/limits.ts";
import type { LookupPoint } from "../../core/audit/protocol.ts";
import type { Implementation } from "./implementation.ts";
import type { Batch, Ledger } from "./ledger.ts";
import { timeWorked, type Work } from "./slices.ts";

/** The same number at every size, so that the processor's cache does not pass for growth. */
const SOUGHT_KEYS = 64;
const GOLDEN_RATIO = 0.618034;
const SAMPLES = 7;
/** Long enough for a clock that browsers coarsen, to as much as 1 ms. */
const SAMPLE_MS = 1.5;
const MAX_LOOKUPS = 2 ** 20;

/** Nanoseconds a lookup; infinite if the clock stood still. */
function sample({ finds }: Implementation, { store, keys }: Batch, value: object): number {
  // In this order, any first few are spread evenly over the store.
  const sought = Array.from(
    { length: SOUGHT_KEYS },
    (_, index) => keys[Math.floor(((0.5 + index * GOLDEN_RATIO) % 1) * keys.length)],
  );
  const start = performance.now();
  let done = 0;
  for (let goal = 1; goal <= MAX_LOOKUPS; goal = Math.ceil(goal * 1.3)) {
    for (; done < goal; done++) finds(store, sought[done % SOUGHT_KEYS] as object, value);
    const elapsed = performance.now() - start;
    if (elapsed >= SAMPLE_MS) return (elapsed * 1e6) / done;
  }
  return Number.POSITIVE_INFINITY;
}

/** Grows one store through `LOOKUP_SIZES`, for as long as the time box lasts. */
export function* timeLookups(
  implementation: Implementation,
  ledger: Ledger,
  isNamed: boolean,
): Work<LookupPoint[]> {
  const batch = ledger.open();
  const value = {};
  const points: LookupPoint[] = [];
  const start = timeWorked();
  const boxUsed = (): number => (timeWorked() - start) / LOOKUP_BOX_MS;
  const progress = (): number => Math.min(1, Math.max(points.length / LOOKUP_SIZES.length, boxUsed()));
  for (const size of LOOKUP_SIZES) {
    while (batch.keys.length < size) {
      if (boxUsed() >= 1) return points;
      const key = implementation.makeKey();
      if (isNamed) Object.assign(key, { name: `Key${batch.keys.length}` });
      batch.keys.push(key);
      implementation.put(batch.store, key, value);
      yield progress();
    }
    // The fastest sample is the one that the compiler, the collector and other processes disturbed least.
    let nanoseconds = Number.POSITIVE_INFINITY;
    for (let taken = 0; taken < SAMPLES; taken++) {
      nanoseconds = Math.min(nanoseconds, sample(implementation, batch, value));
      yield progress();
    }
    if (!Number.isFinite(nanoseconds)) return points;
    points.push({ keys: size, nanoseconds });
  }
  return points;
}
