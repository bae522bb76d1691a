/** Work that yields its progress, from 0 to 1, wherever it can be interrupted. */
export type Work<Result> = Generator<number, Result, undefined>;

const SLICE_MS = 5;
/** Ends a slice also where the page has stopped the clock, as fake timers do. */
const MAX_STEPS = 20_000;

let worked = 0;

/** Milliseconds spent in finished slices. Time boxes use it, so that the way to the panel does not count. */
export function timeWorked(): number {
  return worked;
}

export function advance<Result>(work: Work<Result>): IteratorResult<number, Result> {
  const start = performance.now();
  let step = work.next();
  for (let steps = 1; !step.done && steps < MAX_STEPS && performance.now() - start < SLICE_MS; steps++) {
    step = work.next();
  }
  worked += performance.now() - start;
  return step;
}
