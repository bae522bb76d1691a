import type { Match, Phase } from "../../core/protocol/directives.ts";
import { Budget } from "../base/budget.ts";
import { SafeWeakMap } from "../base/containers.ts";
import { gcEpoch } from "../base/gc-epoch.ts";
import { isObject, now, root } from "../base/intrinsics.ts";
import { copyText } from "../base/stacks.ts";
import { referent, weakly } from "../base/weak-refs.ts";
import { tagOf } from "../values/nodes.ts";
import { clip, textOf } from "../values/preview.ts";
import { admit, CHARACTERS_PER_BINDING, grow } from "./binding-table.ts";
import {
  attachBinding,
  Binding,
  Call,
  findBinding,
  LOADED,
  loadedAncestor,
  PENDING,
  type Slot,
  SUPERSEDED,
  UNLOADED,
} from "./bindings.ts";
import type { Directive } from "./directive-table.ts";
import { append, appendLean } from "./event-log.ts";

const MOST_OPTION_CHARACTERS = 600;

/** It is given the binding's scope, so that a hot path needs no closure. */
export type ReadOptions = (scope: never) => string;

const descriptions = new Budget(400, 0.2);
/** For a hunt, which may find the element of a component that has unmounted. */
export const componentsByElement = new SafeWeakMap<object, Binding>();

/** Counts runs of script that had an unload. An element that comes back in a later one was put aside, not moved. */
let turn = 0;
let isTurnOpen = false;
const soon = queueMicrotask.bind(root);

function endTurn(): void {
  turn++;
  isTurnOpen = false;
}

/** For a binding that is not looked up by its element. */
export function openBinding(
  directive: Directive,
  element: Node | undefined,
  match: Match,
  slot: Slot = 0,
): Binding {
  const binding = new Binding(directive, element, match, slot);
  admit(binding);
  return binding;
}

/** The callbacks' `this`, controller or component. */
export function setScope(binding: Binding, scope: unknown): void {
  if (isObject(scope)) binding.scope ??= weakly(scope);
}

function supersede(previous: Binding, binding: Binding): void {
  previous.state = SUPERSEDED;
  previous.directive.live--;
  // The one unload that may follow has to stop what both loads started.
  binding.holdings = previous.holdings;
  previous.holdings = undefined;
}

function replace(previous: Binding | undefined, binding: Binding, element: Node, phase: Phase | null): void {
  if (previous?.state === LOADED && (binding.directive.isSilent || previous.isUnsure))
    logCall(previous, "unload");
  attachBinding(binding, element, previous);
  if (previous?.state === LOADED) supersede(previous, binding);
  if (previous?.state === SUPERSEDED || phase === "unload") nextCall(binding).unbalanced = true;
  else if (previous) {
    binding.isCached = previous.isCached || previous.unloadedInTurn !== turn;
  }
}

/**
 * The binding to which a callback of this phase belongs: the element's latest, or else a new one.
 * `tag` spares asking the element for its name.
 */
export function bindingFor(
  directive: Directive,
  phase: Phase | null,
  element: Node,
  match: Match,
  slot: Slot = 0,
  tag?: string,
): Binding {
  const previous = findBinding(directive, element, slot);
  const state = previous?.state;
  const goesOn = phase === "load" ? state === PENDING : phase !== "unload" || state !== UNLOADED;
  const binding = previous && goesOn ? previous : openBinding(directive, element, match, slot);
  if (binding !== previous) {
    binding.label = tag ?? (match === "comment" ? "#comment" : tagOf(element));
    replace(previous, binding, element, phase);
  }
  if (phase === "load") setParent(binding, loadedAncestor(element));
  return binding;
}

export function setParent(binding: Binding, parent: Binding | undefined): void {
  binding.parent = parent;
  if (parent) parent.isParent = true;
  binding.depth = parent ? parent.depth + 1 : 0;
}

/** Binds a component to the element that it renders now. */
export function followElement(binding: Binding): void {
  const { adapter, isComponent } = binding.directive;
  const scope = isComponent && adapter.elementOf && referent(binding.scope);
  if (!scope) return;
  const element = adapter.elementOf?.(scope as never);
  if (element === referent(binding.element)) return;
  binding.element = weakly(element) as WeakRef<Node> | undefined;
  binding.label = "";
}

/** For a callback that leads up to the binding's next event: its time and errors go to that. */
export function nextCall(binding: Binding): Call {
  if (binding.call?.phase !== null) binding.call = new Call(binding);
  return binding.call as Call;
}

/** For a callback that is a further part of the binding's last event. */
export function lastCall(binding: Binding): Call {
  return binding.call ?? nextCall(binding);
}

function describe(call: Call, readOptions: ReadOptions | undefined): void {
  const { binding } = call;
  descriptions.spend();
  followElement(binding);
  const element = binding.label[0] !== "<" && binding.element && referent(binding.element);
  if (element) {
    binding.label = copyText(textOf(element));
    call.characters = binding.label.length;
    if (binding.directive.isComponent) componentsByElement.set(element, binding);
  }
  if (readOptions) {
    const options = copyText(clip(readOptions(referent(binding.scope) as never), MOST_OPTION_CHARACTERS));
    binding.options = options;
    call.characters += options.length;
  }
  grow(call.characters / CHARACTERS_PER_BINDING);
}

function load(binding: Binding): void {
  const { directive } = binding;
  binding.state = LOADED;
  directive.loads++;
  directive.live++;
  if (directive.hasUnloadedSinceLoad) directive.visits++;
  directive.hasUnloadedSinceLoad = false;
  binding.visit = directive.visits;
}

function unload(binding: Binding): void {
  if (binding.state === LOADED) binding.directive.live--;
  binding.state = UNLOADED;
  binding.directive.unloads++;
  binding.directive.hasUnloadedSinceLoad = true;
  binding.unloadedInTurn = turn;
  if (!isTurnOpen) soon(endTurn);
  isTurnOpen = true;
  // A collection that is under way spares what it has already marked, so the next one does not count.
  binding.overAtEpoch = gcEpoch + 1;
}

/** Logs an event whose callback is about to run. `readOptions` is not called in a burst. */
export function logCall(binding: Binding, phase: Phase, readOptions?: ReadOptions): Call {
  const call = nextCall(binding);
  if (phase === "load") load(binding);
  else if (phase === "unload") unload(binding);
  else {
    binding.alters++;
    binding.directive.alters++;
    call.before = binding.options;
  }
  if (phase !== "unload") {
    if (--descriptions.skip < 0) describe(call, readOptions);
    else if (readOptions) binding.options = null;
  }
  // An alter that leaves no options differs from one whose options went unread.
  call.options = phase === "alter" ? binding.options : binding.options || null;
  call.phase = phase;
  append(call);
  call.at = now();
  if (phase === "load") binding.loadedAt = call.at;
  if (phase === "unload") binding.unloadedAt = call.at;
  return call;
}

/** For a component's event, whose callbacks come later and find it by `lastCall`. In a burst, an alter is only counted. */
export function logEvent(binding: Binding, phase: Phase, readOptions?: ReadOptions): void {
  const isUnwatched = binding.isLean || binding.directive.isLongList;
  if (phase === "alter" && (isUnwatched || descriptions.skip > 0)) {
    if (!isUnwatched) descriptions.skip--;
    binding.alters++;
    binding.directive.alters++;
    binding.options = null;
  } else if (binding.isLean) {
    (phase === "load" ? load : unload)(binding);
    appendLean(binding, phase === "load");
  } else logCall(binding, phase, readOptions).hasRun = true;
}

export function loadIfPending(binding: Binding): void {
  if (binding.state === PENDING) logEvent(binding, "load");
}

export function unloadOnce(binding: Binding): void {
  // What is dropped before its first render has run its constructor all the same.
  loadIfPending(binding);
  if (binding.state !== UNLOADED) logEvent(binding, "unload");
}

/** For frameworks whose unload is several callbacks: the first one logs it. */
export function unloadCall(binding: Binding): Call {
  unloadOnce(binding);
  return lastCall(binding);
}
