import type { OrUnknown } from "./kinds.ts";

/** `heap` and `buffers` are in bytes; the rest are counts. */
export type Metric = "heap" | "buffers" | "nodes" | "listeners" | "documents" | "workers";

/** One of the browser's own measures, across a hunt. */
export interface Total {
  metric: OrUnknown<Metric>;
  /** After the warm-up, then after each cycle. */
  sizes: number[];
  perCycle: number;
  /** It rose steadily, by more than noise. */
  growing: boolean;
  /** How much of `perCycle` the findings account for, in the same unit. */
  explained: number;
}

export type Totals = Total[];
