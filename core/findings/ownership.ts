import { isLibrary, unaliasedPackageOf } from "../sources/libraries.ts";
import { type Frame, type Position, placeKey, positionOf } from "../sources/positions.ts";
import type { Finding, Ownership } from "./finding.ts";

/** These call into other packages when they see fit, so the user's line above them only started a render. */
const RENDERER =
  /^(?:react(?:-dom|-reconciler)?|scheduler|preact|vue|@vue\/.*|svelte|solid-js|angular|@angular\/(?:core|platform-browser)|zone\.js)$/;

/** These only resume another's work, as a debounce, an `async` helper or a merged ref does. */
const RESUMER =
  /^(?:lodash.*|underscore|tslib|regenerator-runtime|core-js|@babel\/runtime|@swc\/helpers|@.*\/(?:utils|react-compose-refs))$/;

/** These patch `addEventListener` and the timers, to catch what their callbacks throw. */
const MONITOR = /^@(?:sentry|datadog|opentelemetry|bugsnag|newrelic)\//;
const MOST_PATCHES = 2;

export function isRenderer(frame: Frame): boolean {
  return frame.library && RENDERER.test(unaliasedPackageOf(frame));
}

/** A bundler's or compiler's own code between two modules. */
function isGlue({ library, generated, package: name }: Frame): boolean {
  return library && (name === "webpack" || (!!generated && name === undefined));
}

export interface Blame {
  /** The frame that a person would change: the user's, or the innermost of the package that is to blame. */
  frame: Frame;
  /** For the user's frame, the library's function that it calls. */
  called: Frame | undefined;
}

/** A renderer that calls straight back into its caller, as `useState` does with an initializer, takes no more frames. */
const MOST_FRAMES_OF_CALLBACK = 4;
/** Vue's `watch` and `watchEffect` call back at once too, through as many frames as a render. */
const WATCHER = /^watch/;

/** `@emotion` for `@emotion/cache` */
export function publisherOf(frame: Frame | undefined): string | undefined {
  return frame?.package?.split("/", 1)[0];
}

function withoutCallbacks(frames: readonly Frame[]): Frame[] {
  return frames.filter((frame, index) => {
    if (!isRenderer(frame)) return true;
    const inner = frames.findLastIndex((each, at) => at < index && !isRenderer(each));
    const outer = frames.findIndex((each, at) => at > index && !isRenderer(each));
    const publisher = publisherOf(frames[inner]);
    if (publisher === undefined || publisher !== publisherOf(frames[outer])) return true;
    return (
      outer - inner - 1 > MOST_FRAMES_OF_CALLBACK && !WATCHER.test(frames[outer - 1]?.functionName ?? "")
    );
  });
}

/** Follows a stack outwards from the line that adds, for as long as each caller asked for what its callee did. */
export function blameIn(stack: readonly Frame[]): Blame | null {
  const frames = withoutCallbacks(stack.every(isGlue) ? stack : stack.filter((frame) => !isGlue(frame)));
  const asking = frames.findIndex((frame) => !isRenderer(frame));
  // No render takes a single frame. That is a helper, such as `toSignal`, which passes the user's request on.
  const isRendering = (frame: Frame, index: number): boolean =>
    isRenderer(frame) && frames[index + 1]?.library !== false;
  const end = frames.findIndex(
    (frame, index) => index >= asking && (!frame.library || isRendering(frame, index)),
  );
  const stop = asking < 0 ? undefined : frames[end];
  if (stop && !stop.library) return { frame: stop, called: frames[end - 1] };
  const callers = asking < 0 ? frames.slice(0, 1) : frames.slice(0, end < 0 ? undefined : end);
  const isAsker = (each: Frame): boolean => !isRenderer(each) && !RESUMER.test(each.package ?? "");
  const last = callers.at(-1);
  const outermost = RESUMER.test(last?.package ?? "") ? (callers.findLast(isAsker) ?? last) : last;
  const frame = frames.find((each) => each.package === outermost?.package);
  return frame ? { frame, called: undefined } : null;
}

/** The user's frames above the library that acted, where one did so at the user's call. */
export function callBehind(stack: readonly Frame[]): Frame[] | undefined {
  const blame = blameIn(stack);
  return blame?.called && stack.slice(stack.indexOf(blame.frame)).filter(({ library }) => !library);
}

/** All that one call leaves behind has one fix. Its callers count too, as far as both stacks go: it may be a wrapper's. */
export function isOneCall(one: readonly Frame[] | undefined, other: readonly Frame[] | undefined): boolean {
  return !!one && !!other && one.every((frame, index) => placeKey(frame) === placeKey(other[index] ?? frame));
}

/** Styles are made of a component's values. Anything else that a library's component leaks is the library's doing. */
export function isOfStyles(kind: string): boolean {
  return kind.startsWith("style-");
}

function isUsers(position: Position | null | undefined): position is Position {
  return !!position && position.package === undefined && !isLibrary(position);
}

function isMonitorsPatch(called: Frame, { subject, growthStack }: Finding): boolean {
  const isPatch = subject.resource !== undefined && growthStack.indexOf(called) < MOST_PATCHES;
  return isPatch && MONITOR.test(called.package ?? "");
}

/** Whose leak it is, and the line that shows it best. Null for a finding without a stack. */
export function ownershipOf(finding: Finding): { ownership: Ownership; at: Position } | null {
  const blames = [finding.growthStack, finding.creationStack].flatMap((stack) => blameIn(stack) ?? []);
  // A renderer can finish in a task of its own what the maker of the holder asked for.
  const blame = blames.find(({ frame }) => !isRenderer(frame)) ?? blames[0];
  const at = positionOf(blame?.frame);
  if (!blame || !at) return null;
  const { frame, called } = blame;
  // A reactive Proxy or a patched built-in only passes on what the user's line does to the user's own object.
  const isPassedOn =
    called &&
    (isRenderer(called) || isMonitorsPatch(called, finding) || called.functionName.startsWith("Proxy.")) &&
    !finding.creationStack[0]?.library;
  if (!frame.library && (!called || isPassedOn))
    return { ownership: { code: "user", package: null, drivenAt: null }, at };
  const component = isOfStyles(finding.kind) ? finding.component?.definedAt : null;
  const drivenAt = called ? at : (finding.madeAt ?? (isUsers(component) ? component : null));
  return {
    ownership: {
      code: drivenAt ? "driven" : "dependency",
      package: (called ?? frame).package ?? null,
      drivenAt,
    },
    at: drivenAt ?? at,
  };
}
