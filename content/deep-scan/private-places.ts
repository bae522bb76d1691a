import { getPrototypeOf, isObject } from "../base/intrinsics.ts";
import { matches } from "../base/patterns.ts";
import type { Scope } from "../retainers/retained.ts";
import { writesOuterVariable } from "./code/outer-writes.ts";
import type { Scan } from "./growth/detector.ts";
import { hasPrivateFields, type Work } from "./hidden-slots.ts";
import { isOwnSource } from "./own-code.ts";
import { List, SafeMap, SafeSet, tally } from "./probe-toolkit.ts";
import { forEachValue } from "./references.ts";

/** A variable in the scope of the closure `owner` at `depth`; at -1, a private field of `owner`. */
export interface Variable {
  value: unknown;
  owner: object;
  depth: number;
  name: string;
}

export interface PrivatePlaceVisitor {
  object(found: object): void;
  variable(variable: Variable): void;
}

const BUDGETS = { usual: { closures: 120, instances: 60 }, wide: { closures: 6_000, instances: 60 } };
const OF_ONE_KIND = 3;
const WRITES_ANYTHING = /[^=!<>]=[^=>]/;

/**
 * A string, or an object without a prototype, that only a closure or a private field has is neither listed nor
 * seen from another object. Opening every closure would take too long, so those that write are opened.
 */
export function* searchPrivatePlaces(
  { heap, roots, opener }: Scan,
  widely: boolean,
  visitor: PrivatePlaceVisitor,
): Work {
  const budget = widely ? BUDGETS.wide : BUDGETS.usual;
  const writers = new List<string>();
  const sources = roots.sources();
  for (let index = 0; index < sources.length && writers.length < budget.closures; index++) {
    const source = sources[index] as string;
    const writes = widely ? matches(WRITES_ANYTHING, source) : writesOuterVariable(source);
    if (writes && !isOwnSource(source)) writers.push(source);
  }
  const seen = new SafeSet<Scope>();

  const variables = new List<Variable>();
  for (const closure of yield* opener.openWithin(
    budget.closures,
    roots.closuresInTurn(writers, OF_ONE_KIND),
  )) {
    opener.internalsOf(closure)?.scopes.forEach((scope, depth) => {
      if (seen.has(scope)) return;
      seen.add(scope);
      forEachValue(scope.variables, "Object", (value, name) => {
        variables.push({ value, owner: closure, depth, name: name as string });
      });
    });
  }

  const counts = new SafeMap<unknown, number>();
  const instances = roots
    .instances()
    .filter((value) => hasPrivateFields(value) && tally(counts, getPrototypeOf(value)) <= OF_ONE_KIND);
  for (const instance of yield* opener.openWithin(budget.instances, instances)) {
    const internals = opener.internalsOf(instance);
    const offer = (value: unknown, name: string): void =>
      void variables.push({ value, owner: instance, depth: -1, name });
    internals?.fields.forEach(offer);
    internals?.primitives.forEach(offer);
  }
  const objects = variables.map(({ value }) => value).filter(isObject) as List<object>;
  yield* heap.vet(objects);
  for (const value of objects) visitor.object(value);
  for (const variable of variables) visitor.variable(variable);
}
