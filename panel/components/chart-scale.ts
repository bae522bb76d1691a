export interface Scale {
  ticks: number[];
  /** From 0 at the axis's start to 1 at its end. */
  place(value: number): number;
}

function roundStep(rough: number): number {
  const power = 10 ** Math.floor(Math.log10(rough));
  return power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
}

interface LinearOptions {
  /** About how many steps to mark. */
  steps: number;
  /** Stretches the end to a whole step. */
  roundUp?: boolean;
  leastStep?: number;
}

export function linearScale(lowest: number, highest: number, options: LinearOptions): Scale {
  const span = highest - lowest || 1;
  const step = Math.max(roundStep(span / options.steps), options.leastStep ?? 0);
  const end = options.roundUp ? Math.ceil((lowest + span) / step) * step : lowest + span;
  const first = Math.ceil(lowest / step);
  const count = Math.min(Math.floor(end / step + 1e-9) - first + 1, 2 * options.steps + 2);
  return {
    ticks: Array.from({ length: count }, (_, index) => Number(((first + index) * step).toPrecision(12))),
    place: (value) => (value - lowest) / (end - lowest),
  };
}

/** Whole powers of ten around the positive values given. */
export function logScale(values: readonly number[], steps: number): Scale {
  const powers = values.filter((value) => value > 0).map(Math.log10);
  const first = powers.length > 0 ? Math.floor(Math.min(...powers)) : 0;
  const span = Math.max(1, Math.ceil(Math.max(first, ...powers)) - first);
  const stride = Math.ceil(span / steps);
  return {
    ticks: Array.from(
      { length: Math.floor(span / stride) + 1 },
      (_, index) => 10 ** (first + index * stride),
    ),
    place: (value) => (value > 0 ? (Math.log10(value) - first) / span : 0),
  };
}
