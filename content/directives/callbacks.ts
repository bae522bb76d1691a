import { Budget } from "../base/budget.ts";
import {
  type AnyFunction,
  apply,
  getterOf,
  indexInText,
  later,
  now,
  quietly,
  root,
  round,
  sliceText,
} from "../base/intrinsics.ts";
import { firstLine, internStack, printStack, takeStack } from "../base/stacks.ts";
import { additions } from "../collections/recording.ts";
import { type Adapter, disable } from "./adapter.ts";
import type { Binding, Call } from "./bindings.ts";
import type { Directive } from "./directive-table.ts";
import { listen } from "./dom.ts";
import { labelOf } from "./event-log.ts";
import { lastCall } from "./lifecycle.ts";
import { errorFrames, errorText } from "./thrown.ts";

const reportedError = getterOf<unknown>(root.ErrorEvent?.prototype, "error");

/** The binding whose callback is running; the innermost, where they nest. */
export let running: Binding | undefined;
/** A call that an exception left, until the browser reports which. */
let unreported: Call | undefined;
let invokerFrame: string | undefined;

const eagerEntries = new Budget(200, 0.05);

/** A burst elsewhere, as at start-up, must not hide what a callback adds. So callbacks have a budget of their own. */
export function wantsEntries(): boolean {
  if (!running || --eagerEntries.skip >= 0) return false;
  eagerEntries.spend();
  return true;
}

/** What was left of the burst's stride when a callback set it aside. */
let skipBefore = 0;

function setRunning(binding: Binding | undefined): void {
  if (binding && !running && eagerEntries.skip <= 0) {
    skipBefore = additions.skip;
    additions.skip = 0;
  } else if (!binding && skipBefore > 0) {
    additions.skip ||= skipBefore;
    skipBefore = 0;
  }
  running = binding;
}

/** Every callback is called from this one line, by which its frame is found in a stack. */
export function invoke(callback: AnyFunction, self: unknown, args: unknown[]): unknown {
  return apply(callback, self, args);
}

function printCaller(): string {
  return firstLine(printStack(printCaller));
}

/** Gives a directive whose registration went unseen the line of its callback in `stack`. */
export function locate(directive: Directive, stack: string): void {
  if (directive.stack !== null) return;
  invokerFrame ??= invoke(printCaller, undefined, []) as string;
  const end = invokerFrame ? indexInText(stack, `\n${invokerFrame}`) : -1;
  let start = end;
  while (start > 0 && stack[start - 1] !== "\n") start--;
  if (end > 0) directive.stack = internStack(sliceText(stack, start, end));
}

function noteError(call: Call, text: string, frames: string): void {
  const { binding } = call;
  const { directive } = binding;
  const stack = internStack(frames);
  call.error ??= { text, stack };
  directive.errors++;
  locate(directive, frames);
  directive.settled.add({
    kind: "error",
    binding: binding.id,
    certain: true,
    sample: labelOf(binding),
    stack,
    detail: text,
    variant: internStack(firstLine(frames)) ?? undefined,
  });
}

/** Without an event, the page caught the exception itself. One from another origin's script comes muted. */
function noteUnreported(event?: Event): void {
  const call = unreported;
  if (!call) return;
  quietly(() => {
    // This throws for the error event of an image or script, which leaves the call waiting.
    const thrown = event && reportedError(event);
    unreported = undefined;
    noteError(call, thrown ? errorText(thrown) : "An exception that was not reported", errorFrames(thrown));
  });
}

function awaitReport(call: Call): void {
  // The same exception may go on to leave outer callbacks.
  if (unreported) return;
  unreported = call;
  listen(root, "error", noteUnreported, true);
  later(() => noteUnreported(), 0);
}

function noteUnbalanced(call: Call, wrapper: object): void {
  const { binding } = call;
  binding.directive.settled.add({
    kind: call.phase === "load" ? "double-load" : "stray-unload",
    binding: binding.id,
    certain: true,
    sample: labelOf(binding),
    stack: takeStack(wrapper),
  });
}

function noteThrown(call: Call, thrown: unknown): void {
  quietly(() => noteError(call, errorText(thrown), errorFrames(thrown)));
}

function invokeCatching(call: Call, callback: AnyFunction, self: unknown, args: unknown[]): unknown {
  try {
    return invoke(callback, self, args);
  } catch (thrown) {
    noteThrown(call, thrown);
    throw thrown;
  }
}

function addTime(call: Call, start: number): void {
  if (call.binding.isLean) return;
  const microseconds = round((now() - start) * 1000);
  call.microseconds += microseconds;
  call.binding.microseconds += microseconds;
  call.binding.directive.microseconds += microseconds;
}

/** Runs a callback as part of a call. */
export function run(
  call: Call,
  callback: AnyFunction,
  self: unknown,
  args: unknown[],
  catches = true,
): unknown {
  const { binding } = call;
  const outer = running;
  // The first callback of an event starts as it is logged.
  const start = binding.isLean ? 0 : call.hasRun || !call.phase ? now() : call.at;
  call.hasRun = !!call.phase;
  let returned = false;
  setRunning(binding);
  try {
    const result = catches ? invokeCatching(call, callback, self, args) : invoke(callback, self, args);
    returned = true;
    return result;
  } finally {
    setRunning(outer);
    if (!returned && !catches) awaitReport(call);
    // A callback within another of the same call is timed with that one.
    if (outer !== binding || outer.call !== call) addTime(call, start);
  }
}

/** Runs a callback as part of a binding's event. A lean binding is not timed, so it needs a call only for an error. */
export function runIn(
  binding: Binding,
  callOf: (binding: Binding) => Call,
  callback: AnyFunction,
  self: unknown,
  args: unknown[],
): unknown {
  if (!binding.isLean) return run(callOf(binding), callback, self, args);
  const outer = running;
  setRunning(binding);
  try {
    return invoke(callback, self, args);
  } catch (thrown) {
    noteThrown(callOf(binding), thrown);
    throw thrown;
  } finally {
    setRunning(outer);
  }
}

let entered: Binding | undefined;
let timed: Call | undefined;
let timedFrom = 0;
let runningBefore: Binding | undefined;

/** For a framework that says whose code it runs next, if anyone's, and whose callbacks are not wrapped. */
export function enter(binding: Binding | undefined): void {
  if (timed) addTime(timed, timedFrom);
  if (!entered) runningBefore = running;
  timed = binding && !binding.isLean ? lastCall(binding) : undefined;
  if (timed) timedFrom = now();
  entered = binding;
  setRunning(binding ?? runningBefore);
}

/**
 * Wraps a framework's callback, or stands in for an absent one. `begin` answers with the call that this
 * run is part of, or with nothing to let it pass unwatched. Whatever `begin` does, the callback runs.
 */
export function watched(
  adapter: Adapter,
  callback: AnyFunction | undefined,
  begin: (self: never, args: never) => Call | undefined,
  catches = !adapter.leavesUncaught,
): AnyFunction {
  const { wrapper } = {
    wrapper(this: unknown, ...args: unknown[]): unknown {
      let call: Call | undefined;
      try {
        if (!adapter.failure) call = begin(this as never, args as never);
        if (call?.unbalanced && call.phase && !call.hasRun) noteUnbalanced(call, wrapper);
      } catch (thrown) {
        disable(adapter, thrown);
      }
      if (callback) return call ? run(call, callback, this, args, catches) : apply(callback, this, args);
      if (call) call.hasRun = true;
      return undefined;
    },
  };
  return wrapper;
}
