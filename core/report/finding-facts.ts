import type { Component, Finding, Ownership } from "../findings/finding.ts";
import { code, formatBytes, formatCount, listPhrase, located } from "../findings/wording.ts";
import { isMinified } from "../sources/excerpts.ts";
import { type Position, shortPosition } from "../sources/positions.ts";

/** One labelled line of a finding, the same in the panel, the terminal and Markdown. */
export interface Fact {
  label: string;
  /** Backticks mark code. */
  text: string;
  /** Those that the text names. */
  positions: Position[];
}

const MOST_LISTED = 5;

function fewOf(items: readonly string[]): string {
  const more = items.length - MOST_LISTED;
  return listPhrase(more > 0 ? [...items.slice(0, MOST_LISTED), `${formatCount(more)} more`] : items);
}

function ownerPhrase({ code: owner, package: name, drivenAt }: Ownership, { excerpt }: Finding): string {
  const isUnmapped = excerpt && !excerpt.at.original && isMinified(excerpt);
  if (owner === "user" && isUnmapped)
    return "Your code, or a dependency bundled with it; a source map would tell";
  const dependency = name ? `The dependency ${code(name)}` : "A dependency";
  if (owner === "user") return "Your code";
  if (owner === "dependency") return `${dependency}; no line of yours was seen to ask for it`;
  if (owner !== "driven") return owner;
  return `${dependency}, driven by your code${drivenAt ? ` at ${shortPosition(drivenAt)}` : ""}`;
}

function componentPhrase({ name, definedAt }: Component): string {
  return located(name, definedAt);
}

function fact(label: string, text: string | undefined, places: (Position | null | undefined)[] = []): Fact[] {
  return text ? [{ label, text, positions: places.flatMap((place) => place ?? []) }] : [];
}

export function factsOf(finding: Finding): Fact[] {
  const { bytes, ownership, component, keptComponents = [], routes = [] } = finding;
  const kept = keptComponents.map((each) => `${formatCount(each.count)} unmounted ${componentPhrase(each)}`);
  const gain = bytes?.perCycle ? `${formatBytes(bytes.perCycle)} more each cycle, ` : "";
  return [
    ...fact("Memory", bytes?.total ? `About ${gain}${formatBytes(bytes.total)} in all` : undefined),
    ...fact("Owner", ownership && ownerPhrase(ownership, finding), [ownership?.drivenAt]),
    ...fact("Component", component && componentPhrase(component), [component?.definedAt]),
    ...fact(
      "Keeps",
      fewOf(kept),
      keptComponents.map(({ definedAt }) => definedAt),
    ),
    ...fact("Routes", fewOf(routes.map(code))),
  ];
}
