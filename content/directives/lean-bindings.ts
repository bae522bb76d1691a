import { SafeSet } from "../base/containers.ts";
import { isArray, quietly } from "../base/intrinsics.ts";
import { isSliceOver } from "../base/slices.ts";
import { referent, weakly } from "../base/weak-refs.ts";
import { readers } from "../collections/readers.ts";
import { Walker } from "../collections/walk.ts";
import { ownValue } from "../values/reflection.ts";
import { nodeIn, TVIEW, viewRegistry } from "./adapters/angular.ts";
import type { Fiber, Root } from "./adapters/react.ts";
import type { Instance, VNode } from "./adapters/vue-internals.ts";
import { admit, table } from "./binding-table.ts";
import { bindingOf, LOADED } from "./bindings.ts";
import { leanCount } from "./components.ts";

/* A lean binding has no reference to its instance. Once a panel asks, the instances are found in their trees. */

let filledInAt = 0;
let isComplete = true;

function fillIn(instance: unknown, element?: Node): void {
  const binding = bindingOf(instance);
  if (!binding?.isLean || binding.state !== LOADED) return;
  isComplete &&= !isSliceOver();
  if (!isComplete) return;
  binding.isLean = false;
  binding.scope = weakly(instance);
  binding.element = weakly(element) as WeakRef<Node> | undefined;
  if (!binding.holdings) admit(binding);
}

function reactRootOf(fiber: Fiber): Fiber {
  return fiber.return ? reactRootOf(fiber.return) : (fiber.stateNode as Root).current;
}

function fillInFibers(fiber: Fiber): void {
  fillIn(fiber);
  fillIn(fiber.alternate);
  for (let child = fiber.child; child && isComplete; child = child.sibling) fillInFibers(child);
}

function fillInVNodes(node: unknown): void {
  if (isArray(node)) for (let index = 0; index < node.length; index++) fillInVNodes(node[index]);
  else if (node && typeof node === "object") {
    const { component, children, ssContent } = node as VNode;
    fillIn(component);
    fillInVNodes(component?.subTree ?? ssContent ?? (isArray(children) && children));
  }
}

function fillInView(view: unknown[]): void {
  const { data } = view[TVIEW] as { data: unknown[] };
  for (let slot = 0; slot < data.length; slot++) {
    const end = ownValue(data[slot], "directiveEnd") as number;
    for (let index = ownValue(data[slot], "directiveStart") as number; index < end; index++) {
      fillIn(view[index], nodeIn(view[slot]));
    }
  }
}

const walker = new Walker();
let viewsDone = 0;

function fillInViews(): void {
  const registry = referent(viewRegistry);
  const visit = (id: unknown): boolean => {
    fillInView(readers.Map.get?.(registry as object, id) as unknown[]);
    if (isComplete) viewsDone++;
    return isComplete;
  };
  if (registry) isComplete = walker.walk(registry, readers.Map, viewsDone, visit) && isComplete;
  if (isComplete) viewsDone = 0;
}

/** Does what fits in a slice, and goes on at the next call. */
export function fillInLeanBindings(): void {
  if (filledInAt === leanCount) return;
  isComplete = true;
  const roots = new SafeSet<unknown>();
  for (const { parent, state, scope, directive } of table) {
    const top = !parent && state === LOADED && directive.isComponent && referent(scope);
    const { framework } = directive.adapter;
    if (top && framework === "Vue") fillInVNodes((top as Instance).subTree);
    const root = top && framework === "React" && quietly(() => reactRootOf(top as Fiber));
    if (root && !roots.has(root)) fillInFibers(root);
    roots.add(root);
  }
  if (isComplete) fillInViews();
  if (isComplete) filledInAt = leanCount;
}
