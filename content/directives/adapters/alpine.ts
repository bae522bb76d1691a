import { listFrom } from "../../base/containers.ts";
import { type AnyFunction, apply, hasOwn, indexInText, isObject, root } from "../../base/intrinsics.ts";
import { internStack, printStack, takeStack } from "../../base/stacks.ts";
import { identify } from "../../values/handles.ts";
import { isConnected, isElement } from "../../values/nodes.ts";
import { ownValue } from "../../values/reflection.ts";
import { type Adapter, afterCalls, attempt, globalProperty, intercept, isFunction } from "../adapter.ts";
import { type Binding, UNLOADED } from "../bindings.ts";
import { locate, running, watched } from "../callbacks.ts";
import { type Directive, defineDirective } from "../directive-table.ts";
import { ancestorOf, listen } from "../dom.ts";
import { bindingFor, lastCall, logCall, setScope, unloadCall } from "../lifecycle.ts";
import { joinLines, optionLine } from "../options.ts";

/** An attribute as Alpine parses it: `x-type:value.modifier="expression"`. */
interface Parsed {
  type: string;
  value: string | null;
  modifiers: string[];
  expression: unknown;
  original: string;
}

interface Utilities {
  Alpine: object;
  cleanup: AnyFunction;
  effect: AnyFunction;
}

const BUILT_IN =
  " bind cloak data effect for html id if ignore init model modelable on ref show teleport text transition ";

function directiveNamed(name: string, stack: number | null, handler: unknown): Directive | undefined {
  const directive = defineDirective(alpine, `x-${name}`, stack, handler);
  if (directive) directive.builtIn = indexInText(BUILT_IN, ` ${name} `) >= 0;
  return directive;
}

/** The data of the nearest `x-data` or `x-for` around an element. */
function scopeOf(element: Element): unknown {
  let node: Element | null = element;
  while (node && !hasOwn(node, "_x_dataStack")) node = ancestorOf(node);
  return ownValue(ownValue(node, "_x_dataStack"), 0);
}

/* These two stand apart so that their closures hold the binding and nothing of the page. */

function watchCleanup(binding: Binding, callback?: AnyFunction): AnyFunction {
  return watched(alpine, callback, () => unloadCall(binding));
}

/** An effect's first run is part of the callback that made it; each later one is an alter. */
function watchEffect(binding: Binding, callback: AnyFunction): AnyFunction {
  let hasRun = false;
  return watched(alpine, callback, () => {
    const call = hasRun && binding.state !== UNLOADED ? logCall(binding, "alter") : lastCall(binding);
    hasRun = true;
    return call;
  });
}

function watchUtility(
  utilities: Utilities,
  key: "cleanup" | "effect",
  binding: Binding,
  isReal: boolean,
): void {
  const native = utilities[key];
  const { directive } = binding;
  utilities[key] = function utility(this: unknown, ...args: unknown[]): unknown {
    attempt(alpine, () => {
      if (!isFunction(args[0])) return;
      binding.cleansUp = isReal;
      args[0] = (key === "cleanup" ? watchCleanup : watchEffect)(binding, args[0]);
      if (directive.loads > 1 || running !== binding) return;
      const stack = printStack(utility);
      locate(directive, stack);
      if (key === "cleanup" || directive.cleanupStack === null) directive.cleanupStack = internStack(stack);
    });
    return apply(native, this, args);
  };
}

function watchHandler(
  bound: AnyFunction,
  handler: unknown,
  element: Element,
  parsed: Parsed,
  utilities: Utilities,
): AnyFunction {
  return watched(alpine, bound, () => {
    const { type, value, expression, original } = parsed;
    const directive = directiveNamed(type, null, handler);
    if (!directive) return undefined;
    const modifiers = listFrom(parsed.modifiers).join(".");
    // `x-bind` can give an element an attribute that it has already, with other code.
    const code = isObject(expression) ? identify(expression) : expression;
    const slot = `${original} ${value} ${modifiers} ${code}`;
    const binding = bindingFor(directive, "load", element, "attribute", slot);
    setScope(binding, scopeOf(element));
    utilities.cleanup(watchCleanup(binding));
    // Morphing runs directives on throwaway copies, which are never in the document and never unload.
    const isReal = isConnected(element);
    watchUtility(utilities, "cleanup", binding, isReal);
    watchUtility(utilities, "effect", binding, isReal);
    return logCall(binding, "load", () =>
      joinLines([
        expression ? optionLine("expression", expression) : "",
        value ? optionLine("argument", value) : "",
        modifiers && optionLine("modifiers", modifiers),
      ]),
    );
  });
}

/** Alpine binds each handler to its element, attribute and utilities just before it runs it. */
function hook(): void {
  if (alpine.isWatching) return;
  alpine.isWatching = true;
  intercept(Function.prototype, "bind", (native, handler: unknown, args: unknown[]) => {
    const bound = native() as AnyFunction;
    if (args.length !== 4 || args[0] !== handler) return bound;
    const { 1: element, 2: parsed, 3: utilities } = args;
    const isAlpine = ownValue(utilities, "Alpine") && ownValue(parsed, "type") && isElement(element);
    return isAlpine ? watchHandler(bound, handler, element, parsed as Parsed, utilities as Utilities) : bound;
  });
  // A global is not needed, but it gives the line that registers each directive.
  afterCalls(alpine, ownValue(root, "Alpine") as object, "directive", (_, args: unknown[], wrapper) => {
    if (typeof args[0] === "string") directiveNamed(args[0], takeStack(wrapper), args[1]);
  });
}

export const alpine: Adapter = {
  framework: "Alpine",
  leavesUncaught: true,

  // Capturing on the window comes before the page's own listeners on the document.
  install: () => listen(root, "alpine:init", () => attempt(alpine, hook), true),

  findUnseen: () => !alpine.isWatching && globalProperty("Alpine", "version"),
};
