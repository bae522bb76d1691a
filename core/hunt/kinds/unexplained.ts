import type { Metric } from "../../findings/totals.ts";
import { code, formatBytes, formatCount, plural } from "../../findings/wording.ts";
import { fileOf } from "../../sources/positions.ts";
import { type Candidate, candidateOf } from "../candidate.ts";
import { documentsPileUp, type MeasuredTotal } from "../totals.ts";
import type { GrowingWorker } from "../worker-heaps.ts";
import { type GrowthKind, gainPhrase } from "./growth-kind.ts";

interface MetricWording {
  name: string;
  /** What is counted; bytes have none. */
  noun?: string;
  remedy: string;
  doubtful?: boolean;
}

const SNAPSHOTS = "Compare heap snapshots from before and after a few cycles, in the Memory panel.";

/** The browser keeps nodes for itself too: in a field's undo history, or for DevTools. Their listeners go with them. */
const WORDINGS: Record<Metric, MetricWording> = {
  heap: { name: "Script heap", remedy: SNAPSHOTS },
  buffers: { name: "Buffer memory", remedy: SNAPSHOTS },
  nodes: {
    name: "DOM nodes",
    noun: "node",
    remedy: "List the detached elements in the Memory panel.",
    doubtful: true,
  },
  listeners: { name: "Event listeners", noun: "listener", remedy: "", doubtful: true },
  documents: {
    name: "Documents",
    noun: "document",
    remedy: "Look for a frame or a window that is still referred to.",
  },
  workers: {
    name: "Workers",
    noun: "worker",
    remedy: "Look for a worker that another frame or worker starts.",
  },
};

/** Plain objects that multiply are no culprit, only a lead. */
export const plainData: GrowthKind = ({ series, samples }) => ({
  kind: "unexplained-growth",
  role: "retained",
  fallbackName: "objects",
  evidence: `The best lead is objects like ${code(samples.at(-1) ?? "{}")}: the heap ${gainPhrase(series, "of them", "of them")}`,
  remedy: "",
  grownVerb: "Assigned",
});

/** Too few bytes to show in the totals. With no holder there is no code to read for a bound, so it stays suspected. */
export function scatteredData(lead: Candidate): Candidate {
  const opening = `Objects like ${code(lead.words.samples.at(-1) ?? "{}")}`;
  const evidence = `pile up: the heap ${gainPhrase(lead.series, "of them", "of them")}. No one holder grows with them`;
  const remedy =
    "Follow the path to one of them. They may be spread over a tree or buckets, or be made anew in each copy of a list.";
  return {
    ...lead,
    words: { ...lead.words, name: "Plain objects", opening, evidence, remedy },
    doubtful: true,
  };
}

/** V8 copies a shorter piece of a string. */
const MAY_BE_SLICED = /"[^"]{13,}"/;

/** A piece of a string keeps the whole, which no script can see. */
function substringHint(others: readonly Candidate[]): string {
  const holder = others.find(
    ({ role, words }) => role === "holder" && words.samples.some((sample) => MAY_BE_SLICED.test(sample)),
  );
  const name = holder && code(holder.words.name ?? holder.words.fallbackName);
  return name
    ? `Fix ${name} first: if its strings are cut from long ones, each keeps the whole. Copy them with \`structuredClone\`. `
    : "";
}

/** Steady growth of a total, of which `amount` a cycle is not accounted for. */
export function unexplainedGrowth(
  { metric, sizes }: MeasuredTotal,
  amount: number,
  lead: Candidate | undefined,
  totals: readonly MeasuredTotal[],
  others: readonly Candidate[] = [],
): Candidate {
  const { name, noun, remedy, doubtful } = WORDINGS[metric];
  const series = { cycles: sizes.map((_, cycle) => cycle), sizes };
  const gain = noun ? plural(Math.round(amount), noun) : formatBytes(amount);
  const verb = noun ? "rise" : "grows";
  const evidence = `${verb} by ${gain} each cycle that no holder accounts for, over ${formatCount(sizes.length - 1)} cycles`;
  const words = {
    kind: "unexplained-growth" as const,
    name,
    fallbackName: name,
    opening: name,
    evidence: lead ? `${evidence}. ${lead.words.evidence}` : evidence,
    remedy:
      !noun && documentsPileUp(totals)
        ? `Documents pile up too. ${WORDINGS.documents.remedy} ${remedy}`
        : (metric === "heap" ? substringHint(others) : "") + remedy,
    count: Math.round(noun ? amount * (sizes.length - 1) : (lead?.words.count ?? 0)),
    samples: lead?.words.samples ?? [],
    subject: {},
    details: { retainers: lead?.words.details?.retainers },
  };
  const candidate = { ...candidateOf(words, series, "retained"), perCycle: Math.round(amount), doubtful };
  return lead ? { ...candidate, created: lead.created, path: lead.path } : candidate;
}

/** Only a hunt in the worker can tell whether that growth has a bound. */
export function workerGrowth({ url, total }: GrowingWorker): Candidate {
  const name = /^(?:blob|data):/.test(url) ? "Worker" : fileOf(url);
  const { words, ...candidate } = unexplainedGrowth(total, total.steadyGain, undefined, []);
  const opening = name === "Worker" ? "A worker's memory" : `The memory of the worker ${code(name)}`;
  const evidence = `grows by ${formatBytes(total.steadyGain)} each cycle`;
  const remedy =
    "Run `keyhole` on the page, turn on Track dedicated workers in Site settings, and hunt in that worker.";
  return {
    ...candidate,
    words: { ...words, name, fallbackName: name, opening, evidence, remedy },
    doubtful: true,
  };
}
