import { List, listFrom, SafeWeakMap } from "../../base/containers.ts";
import { type AnyFunction, hasOwn, indexInText } from "../../base/intrinsics.ts";
import { isConnected } from "../../values/nodes.ts";
import { functionName, keysOf, ownValue } from "../../values/reflection.ts";
import { type Adapter, afterWrites } from "../adapter.ts";
import { type Binding, bindingOf, LOADED, markInstance } from "../bindings.ts";
import { defineComponent, openComponent, setInstance, watchEffect, watchMethod } from "../components.ts";
import type { Directive } from "../directive-table.ts";
import { logEvent, unloadOnce } from "../lifecycle.ts";
import { valueLines } from "../options.ts";

/* The parts of React's internals that are used here. They are the same in React 18 and 19, in every build. */
interface Effect {
  tag: number;
  create: AnyFunction;
  next: Effect;
}
export interface Fiber {
  tag: number;
  flags: number;
  subtreeFlags: number;
  type: object;
  elementType: unknown;
  stateNode: unknown;
  return: Fiber | null;
  child: Fiber | null;
  sibling: Fiber | null;
  /** Its twin in the other tree: React builds the next one beside the one on screen. */
  alternate: Fiber | null;
  deletions: Fiber[] | null;
  memoizedProps: unknown;
  updateQueue: { lastEffect: Effect | null } | null;
}
export interface Root {
  current: Fiber;
  containerInfo: Node;
}

/** One of the events that a root listens for, and that hardly anything else does. */
export const ROOT_EVENT = "encrypted";

const CLASS = 1;
const HOST_ROOT = 3;
const HOST_ELEMENT = 5;
const FORWARD_REF = 11;
/** A bit for each tag: functions, classes, `forwardRef`, and `memo` of a plain function. */
const COMPONENT_TAGS = 0b1000_1000_0000_0011;
/** In a fiber's flags, and in an effect's tag. */
const HAS_RENDERED = 1;
const WILL_RUN = 1;
/** Something has rendered, lost a child, or been hidden or shown. */
const HAS_CHANGED = HAS_RENDERED | 16 | 8192;
const METHODS = listFrom(["componentDidMount", "componentDidUpdate", "componentWillUnmount"]);

const known = new SafeWeakMap<object, Directive | null>();
/** The fibers that a commit loads or alters, children first. Its clean-ups all run before any of those. */
const rendered = new List<Fiber>();
let isOffDocument = false;

function isComponent({ tag }: Fiber): boolean {
  return tag < 16 && ((COMPONENT_TAGS >> tag) & 1) === 1;
}

function bindingOfTwins(fiber: Fiber): Binding | undefined {
  return bindingOf(fiber) ?? bindingOf(fiber.alternate);
}

function directiveOf({ tag, type, elementType, stateNode }: Fiber): Directive | null {
  let directive = known.get(type);
  if (directive === undefined) {
    const code = tag === FORWARD_REF ? ownValue(type, "render") : type;
    const name = ownValue(elementType, "displayName") ?? ownValue(code, "displayName") ?? functionName(code);
    directive = defineComponent(react, name, code);
    known.set(type, directive);
    if (tag === CLASS) for (const key of METHODS) watchMethod(react, stateNode as object, key);
  }
  return directive;
}

function open(fiber: Fiber, parent: Binding | undefined): Binding | undefined {
  const directive = directiveOf(fiber);
  if (!directive) return undefined;
  const binding = openComponent(directive, parent);
  setInstance(binding, fiber);
  // A root that is rendered off the document is not one that was taken out of it.
  binding.isCached = isOffDocument;
  if (fiber.alternate) {
    markInstance(fiber.alternate, binding);
    // Its children may have been seen under an earlier binding.
    binding.isParent = true;
  }
  if (fiber.tag === CLASS) {
    const instance = fiber.stateNode as object;
    markInstance(instance, binding);
    binding.cleansUp = "componentWillUnmount" in instance;
    // A method written as a class field hides the prototype's.
    for (const key of METHODS) if (hasOwn(instance, key)) watchMethod(react, instance, key);
  }
  return binding;
}

function watchEffects(fiber: Fiber, binding: Binding): void {
  const last = fiber.tag !== CLASS && fiber.updateQueue?.lastEffect;
  if (!last) return;
  let effect = last;
  do {
    effect = effect.next;
    if (effect.tag & WILL_RUN) effect.create = watchEffect(binding, effect.create);
  } while (effect !== last);
}

function unloadTree(fiber: Fiber): void {
  const binding = isComponent(fiber) && bindingOfTwins(fiber);
  if (binding) unloadOnce(binding);
  if (binding && !binding.isParent) return;
  for (let child = fiber.child; child; child = child.sibling) unloadTree(child);
}

/** Goes through the part of the next tree that differs from the one on screen. */
function watchTree(fiber: Fiber, parent: Binding | undefined): void {
  const { alternate, deletions } = fiber;
  let binding: Binding | undefined;
  let hasRendered = false;
  if (isComponent(fiber)) {
    binding = alternate ? bindingOfTwins(fiber) : undefined;
    // Fast Refresh gives a fiber new code, and runs its effects anew.
    if (binding && fiber.type !== alternate?.type && directiveOf(fiber) !== binding.directive) {
      unloadOnce(binding);
      binding = undefined;
    }
    hasRendered = !binding || (fiber.flags & HAS_RENDERED) !== 0;
    binding ??= open(fiber, parent);
  }
  for (let index = 0; deletions && index < deletions.length; index++) unloadTree(deletions[index] as Fiber);
  const isLeaf = binding ? !binding.isParent : fiber.tag === HOST_ELEMENT;
  if ((!isLeaf || fiber.subtreeFlags & HAS_CHANGED) && fiber.child !== alternate?.child) {
    for (let child = fiber.child; child; child = child.sibling) watchTree(child, binding ?? parent);
  }
  if (!binding || !hasRendered) return;
  watchEffects(fiber, binding);
  // What is only counted has no place in the order.
  if (binding.isLean && binding.state === LOADED) logEvent(binding, "alter");
  else rendered[rendered.length] = fiber;
}

function watchCommit(root: Root, next: Fiber): void {
  let fiber = next;
  const readProps = (): string => valueLines(fiber.memoizedProps);
  isOffDocument = !isConnected(root.containerInfo);
  try {
    watchTree(next, undefined);
    for (let index = 0; index < rendered.length; index++) {
      fiber = rendered[index] as Fiber;
      const binding = bindingOfTwins(fiber) as Binding;
      logEvent(binding, binding.state === LOADED ? "alter" : "load", readProps);
    }
  } finally {
    rendered.length = 0;
  }
}

function watchRoot(fiber: Fiber | null): void {
  const root = ownValue(fiber, "stateNode") as Root | undefined;
  if (!root || ownValue(root, "expiredLanes") === undefined) return;
  react.isWatching = true;
  let isSeen = false;
  // A commit begins by clearing this, before any callback. With work still overdue, it is seen a little later.
  afterWrites(react, root, "expiredLanes", (lanes: number) => {
    isSeen = lanes === 0;
    if (isSeen) watchCommit(root, root.current.alternate as Fiber);
  });
  afterWrites(react, root, "current", (current: Fiber) => {
    if (!isSeen) watchCommit(root, current);
    isSeen = false;
  });
}

/** React marks a root's container, and then has it listen for every event. It does that once for a container. */
export function watchContainer(container: object): void {
  for (const key of listFrom(keysOf(container))) {
    const fiber =
      typeof key === "string" && indexInText(key, "__reactContainer$") === 0 && ownValue(container, key);
    if (!fiber) continue;
    afterWrites(react, container, key as string, watchRoot);
    watchRoot(fiber as Fiber);
  }
}

function firstElement(fiber: Fiber | null): Node | undefined {
  if (fiber?.tag === HOST_ELEMENT) return (fiber.stateNode as Node | null) ?? undefined;
  let found: Node | undefined;
  for (let child = fiber?.child; child && !found; child = child.sibling) found = firstElement(child);
  return found;
}

/** Each root is found by its container, and each commit by its writes to the root. The devtools hook is not used. */
export const react: Adapter = {
  framework: "React",

  /** Nothing tells which of the twins is on screen, but its element does. */
  elementOf(fiber: Fiber) {
    const element = firstElement(fiber);
    return element && isConnected(element) ? element : (firstElement(fiber.alternate) ?? element);
  },

  isParked(fiber: Fiber) {
    let top = fiber;
    while (top.return) top = top.return;
    return top.tag === HOST_ROOT && isConnected((top.stateNode as Root).containerInfo);
  },
};
