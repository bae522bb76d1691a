import type { Finding } from "../findings/finding.ts";
import { fileOf, type Position } from "../sources/positions.ts";

/* A rebuild changes hashes in file names, lines, and minified names. What stays is compared here. */

const HASH = /[.-][\w-]{8}(?=(?:\.\w+)+$)|[.-]?\b[\da-f]{6,}\b|^\d+\b/g;
const MINIFIED_NAME = /(?<![\w$])[\w$]{1,3}(?![\w$])/g;
/** Code that shares fewer of its words than this is other code. */
const LEAST_SHARED_WORDS = 0.3;

function placesOf({ createdAt, grownAt }: Finding): Position[] {
  return [grownAt, createdAt].filter((place) => place !== null);
}

function filesOf(finding: Finding): string[] {
  return placesOf(finding).map(({ url, original }) =>
    original ? fileOf(original.url) : fileOf(url).replace(HASH, ""),
  );
}

function sharesFile(a: Finding, b: Finding): boolean {
  const [ours, theirs] = [filesOf(a), filesOf(b)];
  return ours.length === 0 || theirs.length === 0 || ours.some((file) => theirs.includes(file));
}

/** A line of source is rarely this long. */
function isMinified(finding: Finding): boolean {
  const places = placesOf(finding);
  return (
    places.every(({ original }) => !original) &&
    (places.length === 0 || places.some(({ line, column }) => line === 1 || column > 120))
  );
}

function sharesName(a: Finding, b: Finding): boolean {
  const namesOf = ({ name, formerNames = [] }: Finding): string[] => [name, ...formerNames];
  if (namesOf(a).includes(b.name) || namesOf(b).includes(a.name)) return true;
  const shapeOf = ({ name }: Finding): string => name.replace(MINIFIED_NAME, "_");
  return a.kind === b.kind && isMinified(a) && isMinified(b) && shapeOf(a) === shapeOf(b);
}

/** From 0 to 1; null where either has no code to compare. */
function sharedCode(a: Finding, b: Finding): number | null {
  const wordsOf = ({ excerpt }: Finding): Set<string> =>
    new Set(excerpt?.lines.join(" ").match(/[a-z_$][\w$]{3,}/gi));
  const [ours, theirs] = [wordsOf(a), wordsOf(b)];
  const shared = [...ours].filter((word) => theirs.has(word)).length;
  return ours.size === 0 || theirs.size === 0 ? null : shared / Math.max(ours.size, theirs.size);
}

function sharesFunction(a: Finding, b: Finding): boolean {
  const [ours, theirs] = [a, b].map(
    ({ growthStack }) => growthStack.find(({ library }) => !library)?.functionName,
  );
  return ours !== undefined && ours.length > 3 && ours === theirs;
}

/** One holder can be blamed by several rules, but a directive's faults are told apart. */
function mayShareKind(a: Finding, b: Finding): boolean {
  return a.kind === b.kind || ![a, b].some(({ kind }) => kind.startsWith("directive-"));
}

/** Above zero for the same leak in two builds, and the higher the surer. */
function likeness(a: Finding, b: Finding): number {
  if (!mayShareKind(a, b) || !sharesName(a, b)) return 0;
  const code = sharedCode(a, b);
  const isSameCode = (code ?? 1) >= LEAST_SHARED_WORDS || sharesFunction(a, b);
  const wasMoved = code === 1 && a.name === b.name;
  if (!wasMoved && !(sharesFile(a, b) && isSameCode)) return 0;
  const [ours, theirs] = [a, b].map(
    (finding) => placesOf(finding).map((place) => (place.original ?? place).line)[0] ?? 0,
  );
  const nearness = 1 / (2 + Math.abs((ours ?? 0) - (theirs ?? 0)));
  const alike = [a.name === b.name, a.kind === b.kind, a.path === b.path, sharesFunction(a, b)];
  return 1 + alike.filter(Boolean).length + 2 * (code ?? 0) + nearness;
}

/** Each finding with its like in `earlier`, if it has one. None of those stands for two. */
export function pairUp(findings: readonly Finding[], earlier: readonly Finding[]): Map<Finding, Finding> {
  const candidates = findings
    .flatMap((finding) => earlier.map((old) => ({ finding, old, score: likeness(finding, old) })))
    .filter(({ score }) => score > 0)
    .sort((a, b) => b.score - a.score);
  const pairs = new Map<Finding, Finding>();
  for (const { finding, old } of candidates) {
    if (!pairs.has(finding) && ![...pairs.values()].includes(old)) pairs.set(finding, old);
  }
  return pairs;
}
