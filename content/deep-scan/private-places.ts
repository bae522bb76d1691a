import { getPrototypeOf, isObject } from "../base/intrinsics.ts";
import type { Scope } from "../retainers/retained.ts";
import type { Scan } from "./growth/detector.ts";
import { hasPrivateFields, type Work } from "./hidden-slots.ts";
import { List, SafeMap, SafeSet, tally } from "./probe-toolkit.ts";
import { forEachValue } from "./references.ts";
import { matches } from "./reflection.ts";

/** A variable in the scope of `closure` at `depth`. */
export interface Variable {
  value: unknown;
  closure: object;
  depth: number;
  name: string;
}

export interface PrivatePlaceVisitor {
  object(found: object): void;
  variable(variable: Variable): void;
}

const BUDGETS = { usual: { closures: 250, instances: 60 }, wide: { closures: 6_000, instances: 60 } };
const OF_ONE_KIND = 3;
/** `cache[id] = x`, `log += line`, or `bytes = next` as a statement. */
const WRITES = /\]\s*(?:\?\?|\|\|)?=[^=]|[\w$]\s*\+=|(?:[;{)]|=>)\s*[\w$]+\s*=[^=>]/;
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
  const writers = roots.sources().filter((source) => matches(widely ? WRITES_ANYTHING : WRITES, source));
  const seen = new SafeSet<Scope>();
  const objects = new List<object>();
  const variables = new List<Variable>();
  for (const closure of yield* opener.openWithin(
    budget.closures,
    roots.closuresInTurn(writers, OF_ONE_KIND),
  )) {
    opener.internalsOf(closure)?.scopes.forEach((scope, depth) => {
      if (seen.has(scope)) return;
      seen.add(scope);
      forEachValue(scope.variables, "Object", (value, name) => {
        if (isObject(value)) objects.push(value);
        variables.push({ value, closure, depth, name: name as string });
      });
    });
  }
  yield* heap.vet(objects);
  for (const value of objects) visitor.object(value);
  for (const variable of variables) visitor.variable(variable);
  const counts = new SafeMap<unknown, number>();
  const instances = roots
    .instances()
    .filter((value) => hasPrivateFields(value) && tally(counts, getPrototypeOf(value)) <= OF_ONE_KIND);
  for (const instance of yield* opener.openWithin(budget.instances, instances)) {
    opener.internalsOf(instance)?.fields.forEach((field) => void visitor.object(field));
  }
}
