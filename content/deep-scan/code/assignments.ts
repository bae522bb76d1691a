import { getPrototypeOf, hasOwn, indexInText, is, sliceText, uncurry } from "../../base/intrinsics.ts";
import { matches } from "../../base/patterns.ts";
import type { Link } from "../../retainers/retained.ts";
import type { Scan } from "../growth/detector.ts";
import type { Work } from "../hidden-slots.ts";
import { behindProxies, List, listWith, probe } from "../probe-toolkit.ts";
import { forEachReference } from "../references.ts";
import { ownValue, sourceOf } from "../reflection.ts";

/** A function that assigns a slot, and its text from the assignment on. */
export interface Assignment {
  fn: object;
  text: string;
}

const NativeRegExp = RegExp;
const replaceAll = uncurry(String.prototype.replaceAll as (this: string, part: string, by: string) => string);
const IDENTIFIER = /^#?[A-Za-z_$][\w$]*$/;
const BUDGET = 60;
const MOST_WRITERS = 20;
const TEXT_LENGTH = 60;

/** What follows a slot's name where it is written, or where one of its array's elements is. */
const WRITES = {
  slot: "\\s*\\+?=(?![=>])",
  element: "\\[[^\\]]+\\]\\s*=(?![=>]|\\s*(?:null|undefined|void)\\b)",
};
type Written = keyof typeof WRITES;

function patternFor(name: string, isVariable: boolean, written: Written): RegExp {
  const before = isVariable ? "(?<![\\w$.]|\\b(?:let|const|var)\\s+)" : "(?<=\\.)";
  return new NativeRegExp(`${before}${replaceAll(name, "$", "\\$")}${WRITES[written]}`);
}

function assignmentIn(fn: object | undefined, pattern: RegExp): Assignment | undefined {
  const source = fn ? sourceOf(fn) : "";
  const index = matches(pattern, source)?.index;
  return fn && index !== undefined ? { fn, text: sliceText(source, index, index + TEXT_LENGTH) } : undefined;
}

/** An object's own functions and its class's methods, without the constructor, which only sets the first value. */
function methodsOf(owner: object): List<object> {
  const methods = new List<object>();
  for (let each: object | null = owner; each && !probe.isProxy(each); each = getPrototypeOf(each)) {
    forEachReference(each, "Object", (value, key) => {
      const fn = behindProxies(value);
      if (typeof fn === "function" && key !== "constructor") methods.push(fn);
    });
  }
  return methods;
}

/** No trap sees a write to a variable, so the functions that can see it are searched for one. */
export function* findAssignment(
  link: Link,
  written: Written,
  { roots, opener }: Scan,
): Work<Assignment | undefined> {
  const name = link.from ? link.key : link.name;
  if (typeof name !== "string" || !matches(IDENTIFIER, name)) return undefined;
  const { scope } = link;
  const pattern = patternFor(name, !!scope, written);
  const writers = roots.sources().filter((source) => matches(pattern, source));
  if (!scope) {
    const method = link.from && methodsOf(link.from).find((fn) => matches(pattern, sourceOf(fn)));
    if (method) return assignmentIn(method, pattern);
    const all = writers.length > MOST_WRITERS ? new List<object>() : roots.closuresInTurn(writers, 1);
    yield* opener.open(all);
    const ofPage = all.filter((fn) => !opener.internalsOf(fn)?.ours);
    // The sources are in order of length, and one that has the first is only the function around it.
    const isOnly = ofPage.every((fn) => indexInText(sourceOf(fn), sourceOf(ofPage[0] as object)) >= 0);
    return assignmentIn(isOnly ? ofPage[0] : undefined, pattern);
  }
  const seen = listWith(link.from ?? link.closure ?? undefined).filter((fn) =>
    matches(pattern, sourceOf(fn)),
  );
  const opened = yield* opener.openWithin(
    BUDGET,
    seen.concat(roots.closuresInTurn(writers, 3)) as List<object>,
  );
  const value = ownValue(scope.variables, name);
  const writer = opened.find((fn) => {
    const declaring = opener.internalsOf(fn)?.scopes.find(({ variables }) => hasOwn(variables, name));
    return declaring && is(ownValue(declaring.variables, name), value);
  });
  return assignmentIn(writer, pattern);
}
