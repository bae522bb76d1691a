import { RETENTION_LIMITS } from "../../core/retainers/limits.ts";
import type { Variable } from "../../core/retainers/protocol.ts";
import { isTopLevel } from "../deep-scan/hidden-slots.ts";
import { List, SafeSet } from "../deep-scan/probe-toolkit.ts";
import { keysOf, kindOf, ownValue, sizeOf, sourceOf } from "../deep-scan/reflection.ts";
import { bufferOf, bytesOfBuffer, shallowSize } from "../deep-scan/shallow-size.ts";
import { variableIn } from "./chain.ts";
import type { Retained, ScannedHeap, Scope } from "./retained.ts";
import { listed, objectOf, pageFunction } from "./shapes.ts";

/** A variable that a closure keeps, whether or not it reads it: closures of one call share their variables. */
export interface Capture {
  closure: object;
  scope: Scope;
  name: string;
  value: unknown;
}

/** A larger scope is a module's, which says nothing about one closure. */
const LARGEST_OWN_SCOPE = 60;
const LEAST_CARGO_BYTES = 2_000;

export function capturesOf(closure: object, heap: ScannedHeap): List<Capture> {
  const captures = new List<Capture>();
  const scopes = heap.internalsOf(closure)?.scopes;
  for (let depth = 0; scopes && depth < scopes.length; depth++) {
    const scope = scopes[depth] as Scope;
    const names = keysOf(scope.variables);
    if (isTopLevel(scope) || names.length > LARGEST_OWN_SCOPE) break;
    for (let index = 0; index < names.length; index++) {
      const name = names[index] as string;
      captures.push({ closure, scope, name, value: ownValue(scope.variables, name) });
    }
  }
  return captures;
}

function asVariable({ scope, name, closure }: Capture, heap: ScannedHeap): Variable {
  return variableIn(scope, name, closure, heap);
}

/** The shortest way through captured closures from `start` to another closure of the same source. */
function wayToEarlier(start: object, heap: ScannedHeap): List<Capture> | undefined {
  const source = sourceOf(start);
  const seen = new SafeSet<object>().add(start);
  const ways = listed(new List<Capture>());
  for (const way of ways) {
    for (const capture of capturesOf((way.at(-1)?.value as object | undefined) ?? start, heap)) {
      const next = pageFunction(capture.value);
      if (!next || seen.has(next)) continue;
      seen.add(next);
      const longer = way.slice() as List<Capture>;
      longer.push({ ...capture, value: next });
      if (sourceOf(next) === source) return longer;
      if (longer.length < RETENTION_LIMITS.chainLinks) ways.push(longer);
    }
  }
  return undefined;
}

/** The variables by which each of these closures keeps one from an earlier call. Empty where they do not. */
export function closureChainOf(closures: List<object>, heap: ScannedHeap): List<Variable> {
  for (const closure of closures) {
    const way = wayToEarlier(closure, heap);
    if (way) return way.map((capture) => asVariable(capture, heap)) as List<Variable>;
  }
  return new List();
}

function roughBytes(value: object): number {
  const buffer = bufferOf(value);
  const kind = kindOf(value);
  return buffer ? bytesOfBuffer(buffer) : shallowSize(kind, sizeOf(value, kind));
}

/** The largest thing made during the hunt that a closure captures, if it is large. */
export function cargoOf(closure: object, { reach }: Retained, heap: ScannedHeap): Variable | null {
  let cargo: Capture | null = null;
  let most = LEAST_CARGO_BYTES;
  for (const capture of capturesOf(closure, heap)) {
    const value = objectOf(capture.value);
    const bytes = value && reach.get(value) !== undefined ? roughBytes(value) : 0;
    if (bytes < most) continue;
    cargo = capture;
    most = bytes;
  }
  return cargo && asVariable(cargo, heap);
}
