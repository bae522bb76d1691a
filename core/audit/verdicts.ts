import { code, formatCount } from "../findings/wording.ts";
import { fateOf, type LookupGrowth, type Measurements } from "./measurements.ts";
import type { Survival } from "./protocol.ts";

export type Tone = "good" | "bad" | "doubtful" | "neutral";

export interface Verdict {
  tone: Tone;
  answer: string;
  /** What the answer rests on. Backticks mark code. */
  evidence: string;
}

export interface Criterion {
  name: string;
  /** What the experiment does. */
  method: string;
  judge(measurements: Measurements): Verdict;
}

const FATES = {
  freed: { tone: "good", answer: "Yes" },
  kept: { tone: "bad", answer: "No" },
  partly: { tone: "doubtful", answer: "Partly" },
} as const;

function survivalOf(trial: keyof Survival): Criterion["judge"] {
  return ({ survival, hasValues }) => {
    if (trial !== "keys" && !hasValues) return { tone: "neutral", answer: "No values", evidence: "" };
    if (!survival) return { tone: "neutral", answer: "Not measured", evidence: "" };
    const tally = survival[trial];
    return { ...FATES[fateOf(tally)], evidence: `${formatCount(tally.freed)} of ${formatCount(tally.made)}` };
  };
}

function judgeMarks({ marks }: Measurements): Verdict {
  if (marks.length === 0) return { tone: "good", answer: "None", evidence: "" };
  const visibility = marks.some(({ enumerable }) => enumerable) ? "Enumerable" : "Not enumerable";
  return {
    tone: "doubtful",
    answer: marks.every(({ hidden }) => hidden) ? "Hidden" : visibility,
    evidence: marks.map(({ name }) => code(name)).join(", "),
  };
}

const FROZEN_KEYS: Record<Measurements["frozenKey"], Verdict> = {
  works: { tone: "good", answer: "Work", evidence: "" },
  throws: { tone: "bad", answer: "Throw", evidence: "" },
  lost: { tone: "bad", answer: "Lost", evidence: "with no error" },
};

const GROWTHS: Record<LookupGrowth, Omit<Verdict, "evidence">> = {
  constant: { tone: "good", answer: "O(1)" },
  linear: { tone: "bad", answer: "O(n)" },
  "by-name": { tone: "doubtful", answer: "O(bucket)" },
  unknown: { tone: "neutral", answer: "Not measured" },
};

export function formatNanoseconds(nanoseconds: number): string {
  const rounded = Number(nanoseconds.toPrecision(2));
  if (rounded < 1e3) return `${rounded} ns`;
  return rounded < 1e6 ? `${rounded / 1e3} µs` : `${rounded / 1e6} ms`;
}

function judgeLookups({ lookups, growth }: Measurements): Verdict {
  const last = lookups.at(-1);
  return {
    ...GROWTHS[growth],
    evidence: last ? `${formatNanoseconds(last.nanoseconds)} at ${formatCount(last.keys)} keys` : "",
  };
}

/** The rows of an audit's card. */
export const CRITERIA: readonly Criterion[] = [
  { name: "Keys freed", method: "The map lives on, and its keys are dropped.", judge: survivalOf("keys") },
  { name: "Values freed", method: "The values of those dropped keys.", judge: survivalOf("values") },
  {
    name: "Keys freed in a cycle",
    method: "Each dropped key's value refers back to it.",
    judge: survivalOf("cyclicKeys"),
  },
  {
    name: "Values freed with the map",
    method: "The keys live on, and their map is dropped.",
    judge: survivalOf("valuesWithMap"),
  },
  { name: "Marks on keys", method: "The own properties that a key gains.", judge: judgeMarks },
  {
    name: "Frozen keys",
    method: "An entry is added for a frozen object.",
    judge: ({ frozenKey }) => FROZEN_KEYS[frozenKey],
  },
  {
    name: "Lookup",
    method: "How the time of one lookup grows with the number of keys.",
    judge: judgeLookups,
  },
];

/** The worst of what was found, and what to do about it. */
export function conclusionOf({ survival, hasValues }: Measurements): Verdict {
  if (!survival) {
    const evidence =
      "No full garbage collection was seen, so nothing is said of what is freed. Run the audit again.";
    return { tone: "neutral", answer: "No verdict on memory.", evidence };
  }
  const keeps = (trial: keyof Survival): boolean => fateOf(survival[trial]) !== "freed";
  const remedy = "Delete each entry on teardown, or use the native kind.";
  if (fateOf(survival.keys) === "partly") {
    return {
      tone: "doubtful",
      answer: "Keeps some keys.",
      evidence: "It frees the rest, as a bounded cache does.",
    };
  }
  if (keeps("keys"))
    return {
      tone: "bad",
      answer: "Leaks keys.",
      evidence: `It is not weak: a key stays until it is deleted. ${remedy}`,
    };
  if (hasValues && keeps("values")) {
    return {
      tone: "bad",
      answer: "Leaks values.",
      evidence: `A dropped key is freed, but its value stays behind. ${remedy}`,
    };
  }
  if (hasValues && keeps("cyclicKeys")) {
    return {
      tone: "bad",
      answer: "Leaks cycles.",
      evidence: `A key stays if its value refers to it. ${remedy}`,
    };
  }
  if (hasValues && keeps("valuesWithMap")) {
    const evidence =
      "Dropped keys are freed, but a long-lived key keeps the value of every map it was in. Delete its entry before dropping a map.";
    return { tone: "doubtful", answer: "Values outlive their map.", evidence };
  }
  return { tone: "good", answer: "Leaks nothing.", evidence: "It frees what a native WeakMap frees." };
}
