import {
  type Frame,
  isInSameFile,
  type Position,
  positionOf,
  type TraceResolver,
} from "../sources/positions.ts";
import { matchesNear } from "./matches-near.ts";
import { blameIn, isRenderer } from "./ownership.ts";
import { code, located } from "./wording.ts";

/* A library that lets its user add something mostly names the way back after it: `on` and `off`, `addHook` and `removeHook`. */

const OPPOSITES: [verb: RegExp, ...opposites: string[]][] = [
  [/^(\$?)on$/, "$1off", "removeListener"],
  [/^add(?=[A-Z]|$)/, "remove", "delete"],
  [/^(subscribe|register|bind|watch|observe|listen)(?=[A-Z]|$)/, "un$1", "de$1"],
  [/^attach(?=[A-Z]|$)/, "detach"],
  [/^use$/, "eject"],
];
/** In characters, on either side of the function that adds. */
const FURTHEST = 10_000;
const DEFINITION =
  /(?<![\w$])([\w$]+)\s*(?:\([^()]*\)\s*\{|[:=]\s*(?:function\b|\([^()]*\)\s*=>|[\w$]+\s*=>))/g;

/** Where the file of `called` defines a method of one of these names, nearest to it. */
async function definitionNear(
  called: Frame,
  names: readonly string[],
  resolver: TraceResolver,
): Promise<{ name: string; at: Frame } | undefined> {
  const served = await resolver.codeAt(called);
  if (!served) return undefined;
  return matchesNear(DEFINITION, served.text, served.start, FURTHEST)
    .flatMap(({ match: [, name = ""], offset }) =>
      names.includes(name) ? { name, at: served.frameAt(offset) } : [],
    )
    .find(({ at }) => isInSameFile(at, called));
}

/** `frames` are those of a call that added an entry, which is still there. */
export async function adviceOnCounterpart(
  frames: readonly Frame[],
  resolver: TraceResolver,
): Promise<{ sentence: string; madeAt: Position } | undefined> {
  const { frame, called } = blameIn(frames) ?? {};
  const madeAt = positionOf(frame);
  if (!called || !madeAt || isRenderer(called)) return undefined;
  const method = called.functionName.slice(called.functionName.lastIndexOf(".") + 1);
  const [verb, ...opposites] = OPPOSITES.find(([each]) => each.test(method)) ?? [];
  const names = opposites.map((opposite) => method.replace(verb as RegExp, opposite));
  const found = verb && (await definitionNear(called, names, resolver));
  return (
    found && { sentence: `The counterpart of ${code(method)} is ${located(found.name, found.at)}.`, madeAt }
  );
}
