import { listFrom, SafeWeakMap } from "../../base/containers.ts";
import { disguiseFunction } from "../../base/disguise.ts";
import {
  type AnyFunction,
  deleteProperty,
  hasOwn,
  indexInText,
  later,
  root,
  sliceText,
} from "../../base/intrinsics.ts";
import { firstLine, internStack, printStack } from "../../base/stacks.ts";
import { isElement } from "../../values/nodes.ts";
import { keysOf, ownValue } from "../../values/reflection.ts";
import { type Adapter, afterWrites, onExpando } from "../adapter.ts";
import { type Binding, bindingOf, UNLOADED } from "../bindings.ts";
import { defineComponent, openComponent, setInstance, watchEffect } from "../components.ts";
import type { Directive } from "../directive-table.ts";
import { loadIfPending, logEvent, unloadOnce } from "../lifecycle.ts";

/* The parts of Svelte 5's internals that are used here. */
interface Context {
  /** The parent component's. */
  p: Context | null;
  function: object;
}
interface Effect {
  f: number;
  fn: AnyFunction | null;
  ctx: Context | null;
  parent: Effect | null;
  nodes?: { start: unknown } | null;
}

/** The flag of `$effect`, `onMount`, actions and attachments, as opposed to what renders. */
const USER_EFFECT = 4;
/** A development build adds it to each effect that it has just made. */
const EFFECT_KEY = "component_function";

const known = new SafeWeakMap<object, Directive | null>();
/** The effect in which a component was made, and with which it ends. */
const branches = new SafeWeakMap<Context, Effect | null>();
/** What is to unload with an effect. */
const endings = new SafeWeakMap<Effect, Binding[]>();

/** For hot updates the function is wrapped, so its file gives the name, and the stack that runs it the place. */
function directiveOf(component: object): Directive | null {
  if (!known.has(component)) {
    const file = listFrom(keysOf(component))
      .map((key) => typeof key === "symbol" && ownValue(component, key))
      .find((value) => typeof value === "string") as string;
    let start = file.length;
    while (start > 0 && file[start - 1] !== "/") start--;
    const stack = printStack(directiveOf, 20);
    let frame = indexInText(stack, `/${sliceText(file, start)}`);
    while (frame > 0 && stack[frame - 1] !== "\n") frame--;
    // A library's are bundled, so that only the file tells whose they are.
    const inBundle = indexInText(file, "node_modules/") < 0 ? "" : `    at ${file}:1:1`;
    const place = internStack(frame < 0 ? inBundle : firstLine(sliceText(stack, frame)));
    known.set(
      component,
      defineComponent(svelte, sliceText(file, start, -".svelte".length), component, place),
    );
  }
  return known.get(component) ?? null;
}

/** Svelte clears an effect's context as it destroys the effect. */
function unloadWith(effect: Effect, binding: Binding): void {
  const known = endings.get(effect);
  const bindings = known ?? listFrom<Binding>([]);
  bindings.unshift(binding);
  endings.set(effect, bindings);
  if (!known) afterWrites(svelte, effect, "ctx", (ctx) => ctx ?? bindings.forEach(unloadOnce));
}

function open(context: Context, branch: Effect | null): void {
  svelte.isWatching = true;
  branches.set(context, branch);
  const directive = directiveOf(context.function);
  if (!directive || !branch) return;
  const binding = openComponent(directive, bindingOf(context.p));
  setInstance(binding, context);
  unloadWith(branch, binding);
  // One that has no effect of its own is mounted by then.
  later(() => loadIfPending(binding), 0);
}

/** An effect's first run is part of the load; each later one is an alter. */
function beginRuns(): (binding: Binding) => void {
  let runs = 0;
  return (binding) => {
    if (runs++ > 0 && binding.state !== UNLOADED) logEvent(binding, "alter");
    loadIfPending(binding);
  };
}

function watchNewEffect(effect: Effect): void {
  const context = ownValue(effect, "ctx") as Context | undefined;
  if (!ownValue(context, "function") || !context) return;
  if (!branches.has(context)) open(context, effect.parent);
  const binding = bindingOf(context);
  if (!binding || !(effect.f & USER_EFFECT) || !effect.fn) return;
  // Svelte puts its name in the message of an error.
  effect.fn = disguiseFunction(watchEffect(binding, effect.fn, beginRuns()), effect.fn);
  // Its own effects end before those of the next component in the same branch.
  if (effect.parent === branches.get(context)) unloadWith(effect, binding);
}

/** Svelte prepares the prototype of elements as it first mounts something. Only a development build can be seen. */
function onFirstMount(owner: object): void {
  if (!hasOwn(owner, "tagName")) return;
  deleteProperty(Node.prototype, "__e");
  onExpando(svelte, objectPrototype, EFFECT_KEY, watchNewEffect);
  later(() => hasOwn(owner, "__svelte_meta") || deleteProperty(objectPrototype, EFFECT_KEY), 0);
}

const objectPrototype = Object.prototype;

export const svelte: Adapter = {
  framework: "Svelte",

  install: () => onExpando(svelte, Node.prototype, "__e", onFirstMount),

  elementOf(context: Context) {
    const start = branches.get(context)?.nodes?.start;
    return isElement(start) ? start : undefined;
  },

  /** Nothing shows which nodes are a component's own, so a missing unmount is not looked for. */
  isParked: () => true,

  findUnseen: () => !svelte.isWatching && !!ownValue(root, "__svelte"),
};
