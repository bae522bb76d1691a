import { code } from "../../findings/wording.ts";
import type { DeepGrowth } from "../deep-protocol.ts";
import { type GrowthKind, gainPhrase } from "./growth-kind.ts";

const BIND_ONCE = "Bind it once. Each further `bind` keeps the function before it.";

function remedyFor({ rooted }: DeepGrowth): string {
  return rooted
    ? ""
    : "No script was seen to refer to them, so the browser may: look for a request that never ends.";
}

export const linkedList: GrowthKind = ({ series, label, rooted }) => ({
  kind: "growing-list",
  role: rooted ? "chain" : "instances",
  fallbackName: label || "list",
  evidence: `is a linked structure that ${gainPhrase(series, label ? `${code(label)} node` : "node")}`,
  remedy: "",
  grownVerb: "Linked",
});

export const closures: GrowthKind = (growth) => ({
  kind: "growing-callbacks",
  role: growth.chained && growth.rooted ? "chain" : "closures",
  fallbackName: growth.label.replace(/^bound $/, "bound (anonymous)") || "(anonymous)",
  evidence: `is a function that ${gainPhrase(growth.series, "living closure")}`,
  remedy: growth.chained && growth.label.startsWith("bound ") ? BIND_ONCE : remedyFor(growth),
  grownVerb: "Assigned",
});

export const instances: GrowthKind = (growth) => ({
  kind: "growing-instances",
  role: growth.chained && growth.rooted ? "chain" : "instances",
  fallbackName: growth.label || "(anonymous)",
  evidence: gainPhrase(growth.series, "living instance"),
  remedy: remedyFor(growth),
  grownVerb: "Assigned",
});

/** DevTools and a test's element handles hold removed nodes too, so only a path from a script proves a leak. */
export const removedNodes: GrowthKind = (growth) => ({
  kind: "detached-elements",
  role: "retained",
  fallbackName: growth.label,
  evidence: gainPhrase(growth.series, growth.label.startsWith("<") ? "removed element" : "removed node"),
  remedy: remedyFor(growth),
  doubtful: !growth.rooted,
});
