import type { AnyNode, CallExpression } from "acorn";
import type { ResourceKind } from "../protocol/resources.ts";
import { BoundedCache } from "../sources/bounded-cache.ts";
import { type Frame, type ServedCode, shortPosition, type TraceResolver } from "../sources/positions.ts";
import { asMethodCall, contains, pathOf, type Visit, visitsOf } from "../sources/syntax/function-nodes.ts";
import { isDropped, isFunction, returnedValues } from "../sources/syntax/results.ts";
import { blameIn } from "./ownership.ts";
import { code } from "./wording.ts";

/* Where the function that acquires a resource or adds an entry returns what undoes that, advice to write one would mislead. */

export type Held = ResourceKind | "entry";

const RELEASES: Partial<Record<Held, RegExp>> = {
  entry: /^(?:delete|splice|filter)$/,
  listener: /^remove(?:Event)?Listener$/,
  interval: /^clear(?:Interval|Timeout)$/,
  observer: /^(?:disconnect|unobserve)$/,
  worker: /^terminate$/,
  socket: /^close$/,
  "event-source": /^close$/,
  channel: /^close$/,
  "object-url": /^revokeObjectURL$/,
};
const LONGEST_FUNCTION = 20_000;
const ASYNC_HEAD = /\basync\s*(?:function\b\s*)?[\w$]*\s*$/;

/** The panel completes its findings again at each poll. */
const parsed = new BoundedCache<ReturnType<typeof visitsOf>>(5 * LONGEST_FUNCTION);

/** A frame's function, with the call that the frame is in. */
interface Reading {
  served: ServedCode;
  visits: Visit[];
  call: Visit;
  /** Of a node, in the script. */
  offsetOf(node: AnyNode): number;
}

/** A clean-up, and the outermost frame that returns it. */
interface CleanUp {
  at: Frame;
  depth: number;
  reading: Reading;
}

export interface CleanUpAdvice {
  remedy: string;
  /** The call that gets the clean-up, if it drops it or gets it from a library. */
  receivedAt?: Frame | undefined;
}

async function read(frame: Frame | undefined, resolver: TraceResolver): Promise<Reading | undefined> {
  const served = frame && (await resolver.codeAt(frame));
  if (!served || served.end - served.start > LONGEST_FUNCTION) return undefined;
  // The text starts at the parameters: of an arrow, or of any other function.
  for (const head of ["async ", "async function"]) {
    const source = head + served.text.slice(served.start, served.end);
    const { visits, shift } = parsed.obtain(source, source.length, () => visitsOf(source));
    const start = shift + head.length - served.start;
    const call = visits.find(({ node }) => "callee" in node && contains(node, served.offset + start));
    if (call) return { served, visits, call, offsetOf: (node) => node.start - start };
  }
  return undefined;
}

/** A call that releases, in a function that is returned. */
function returnedRelease(
  { visits }: Reading,
  kind: Held,
  fits: (call: AnyNode, cleanUp: { params: unknown[] }) => boolean,
): AnyNode | undefined {
  const returned = returnedValues(visits).filter(isFunction);
  return visits.find(
    ({ node }) =>
      node.type === "CallExpression" &&
      RELEASES[kind]?.test(asMethodCall(node)?.method ?? pathOf(node.callee) ?? "") &&
      returned.some((fn) => contains(fn, node.start) && fits(node, fn)),
  )?.node;
}

/** What both the acquiring call and its release must name: an entry's holder, or a listener's type. */
function subjectOf(node: AnyNode, kind: Held, { served, offsetOf }: Reading): string {
  const type = kind === "listener" ? (node as CallExpression).arguments[0] : undefined;
  const part = kind === "entry" ? asMethodCall(node)?.receiver : type;
  return part ? served.text.slice(offsetOf(part), offsetOf(part) + part.end - part.start) : "";
}

/** The function that `inner` is written in, if that calls it at once, as in `types.forEach((type) => …)`. */
async function readAround(
  inner: Reading,
  caller: Frame | undefined,
  resolver: TraceResolver,
): Promise<Reading | undefined> {
  const outer = await read(caller, resolver);
  if (!outer || outer.served.text !== inner.served.text) return undefined;
  const { node } = outer.call;
  const start = outer.offsetOf(node);
  return start < inner.served.start && inner.served.end <= start + node.end - node.start ? outer : undefined;
}

/** That of the function that acquires, which a library's other functions may hand on to the user. */
async function ownCleanUp(
  kind: Held,
  frames: readonly Frame[],
  resolver: TraceResolver,
): Promise<CleanUp | undefined> {
  const innermost = await read(frames[0], resolver);
  if (!innermost) return undefined;
  const subject = subjectOf(innermost.call.node, kind, innermost);
  const releaseIn = (reading: Reading): AnyNode | undefined =>
    returnedRelease(reading, kind, (call) => subjectOf(call, kind, reading) === subject);
  const acquiring = releaseIn(innermost) ? innermost : await readAround(innermost, frames[1], resolver);
  const release = acquiring && releaseIn(acquiring);
  if (!release) return undefined;
  let reading = acquiring;
  let depth = acquiring === innermost ? 0 : 1;
  for (; frames[depth + 1]?.library; depth++) {
    const outer = await read(frames[depth + 1], resolver);
    if (!outer || !returnedValues(outer.visits).includes(outer.call.node)) break;
    reading = outer;
  }
  return { depth, reading, at: acquiring.served.frameAt(acquiring.offsetOf(release)) };
}

/** That of the library's function which the user calls, for all that its helpers acquire. */
async function overallCleanUp(
  kind: Held,
  frames: readonly Frame[],
  resolver: TraceResolver,
): Promise<CleanUp | undefined> {
  const called = blameIn(frames)?.called;
  const reading = called !== frames[0] && (await read(called, resolver));
  const release = reading && returnedRelease(reading, kind, (_, { params }) => params.length === 0);
  if (!called || !release) return undefined;
  return { depth: frames.indexOf(called), reading, at: reading.served.frameAt(reading.offsetOf(release)) };
}

/** `frames` are those of the call that acquired or added something, which is still held. */
export async function adviceOnReturnedCleanUp(
  kind: Held,
  frames: readonly Frame[],
  resolver: TraceResolver,
): Promise<CleanUpAdvice | undefined> {
  if (!RELEASES[kind]) return undefined;
  const own = await ownCleanUp(kind, frames, resolver);
  const isHandedOver = own && frames[own.depth + 1]?.library !== true;
  const cleanUp = isHandedOver ? own : ((await overallCleanUp(kind, frames, resolver)) ?? own);
  if (!cleanUp) return undefined;
  const [returning, calling] = frames.slice(cleanUp.depth);
  const { text, start } = cleanUp.reading.served;
  const name = returning?.functionName ? code(returning.functionName) : "The function";
  const returns = `${name} returns a clean-up (${shortPosition(cleanUp.at)})`;
  const caller = await read(calling, resolver);
  const isAwaited = caller?.call.parents[0]?.type === "AwaitExpression";
  if (!isAwaited && ASYNC_HEAD.test(text.slice(Math.max(0, start - 100), start))) {
    return {
      remedy: `${returns}, which has not run: it is \`async\`, and an effect or hook gets a promise instead. Return the clean-up from a function that is not.`,
    };
  }
  if (calling && caller && isDropped(caller.call)) {
    const remedy = `${returns}, which the call at ${shortPosition(calling)} drops. Keep it, and call it on teardown.`;
    return { remedy, receivedAt: calling };
  }
  // One for all of a library's work may have run, and forgotten this part.
  const state = cleanUp === own ? ", which has not run" : "";
  const advice = calling?.library
    ? "See that it is called: its component may never be unmounted."
    : "See that it is called on teardown.";
  return { remedy: `${returns}${state}. ${advice}`, receivedAt: returning?.library ? calling : undefined };
}
