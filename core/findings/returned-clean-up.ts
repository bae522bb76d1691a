import type { AnyNode, CallExpression } from "acorn";
import type { ResourceKind } from "../protocol/resources.ts";
import { BoundedCache } from "../sources/bounded-cache.ts";
import { type Frame, type ServedCode, shortPosition, type TraceResolver } from "../sources/positions.ts";
import { asMethodCall, contains, pathOf, type Visit, visitsOf } from "../sources/syntax/function-nodes.ts";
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

export interface CleanUpAdvice {
  remedy: string;
  /** The call whose result is dropped, if that is the fault. */
  droppedAt?: Frame;
}

function isFunction(node: AnyNode): boolean {
  return "params" in node;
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

/** The last of `a(), b(), result`, as a minifier writes it. */
function resultOf(node: AnyNode | null | undefined): AnyNode | undefined {
  return (node?.type === "SequenceExpression" ? node.expressions.at(-1) : node) ?? undefined;
}

function returnedFunctions({ visits }: Reading): AnyNode[] {
  const own = visits.filter(({ parents }) => parents.filter(isFunction).length === 1);
  const named = (name: string): AnyNode | undefined =>
    own.flatMap(({ node }) => {
      if (node.type === "FunctionDeclaration" && node.id?.name === name) return node;
      return node.type === "VariableDeclarator" && pathOf(node.id) === name ? (node.init ?? []) : [];
    })[0];
  return own.flatMap(({ node, parents: [parent] }) => {
    const isBody = parent?.type === "ArrowFunctionExpression" && parent.body === node;
    const result = resultOf(node.type === "ReturnStatement" ? node.argument : isBody ? node : undefined);
    const fn = result?.type === "Identifier" ? named(result.name) : result;
    return fn && isFunction(fn) ? fn : [];
  });
}

function releaseIn(reading: Reading, kind: Held): AnyNode | undefined {
  const { served, visits, call, offsetOf } = reading;
  // What both calls must name: an entry's holder, or a listener's type.
  const subjectOf = (node: AnyNode): string => {
    const type = kind === "listener" ? (node as CallExpression).arguments[0] : undefined;
    const part = kind === "entry" ? asMethodCall(node)?.receiver : type;
    return part ? served.text.slice(offsetOf(part), offsetOf(part) + part.end - part.start) : "";
  };
  const returned = returnedFunctions(reading);
  return visits.find(
    ({ node }) =>
      node.type === "CallExpression" &&
      RELEASES[kind]?.test(asMethodCall(node)?.method ?? pathOf(node.callee) ?? "") &&
      returned.some((fn) => contains(fn, node.start)) &&
      subjectOf(node) === subjectOf(call.node),
  )?.node;
}

function isDropped({ node, parents: [parent, ...above] }: Visit): boolean {
  if (!parent) return false;
  if (parent.type === "SequenceExpression" && resultOf(parent) !== node) return true;
  const passesItOn =
    /^(?:Sequence|Chain|Await)Expression$/.test(parent.type) ||
    (parent.type === "LogicalExpression" && parent.right === node);
  return passesItOn ? isDropped({ node: parent, parents: above }) : parent.type === "ExpressionStatement";
}

/** `frames` are those of the call that acquired or added something, which is still held. */
export async function adviceOnReturnedCleanUp(
  kind: Held,
  [acquiring, calling]: readonly Frame[],
  resolver: TraceResolver,
): Promise<CleanUpAdvice | undefined> {
  const reading = RELEASES[kind] && (await read(acquiring, resolver));
  const release = reading && releaseIn(reading, kind);
  if (!reading || !release) return undefined;
  const { text, start, frameAt } = reading.served;
  const name = acquiring?.functionName ? code(acquiring.functionName) : "The function";
  const returns = `${name} returns a clean-up (${shortPosition(frameAt(reading.offsetOf(release)))})`;
  const caller = await read(calling, resolver);
  const isAwaited = caller?.call.parents[0]?.type === "AwaitExpression";
  if (!isAwaited && ASYNC_HEAD.test(text.slice(Math.max(0, start - 100), start))) {
    return {
      remedy: `${returns}, which has not run: it is \`async\`, and an effect or hook gets a promise instead. Return the clean-up from a function that is not.`,
    };
  }
  if (calling && caller && isDropped(caller.call)) {
    const remedy = `${returns}, which the call at ${shortPosition(calling)} drops. Keep it, and call it on teardown.`;
    return { remedy, droppedAt: calling };
  }
  return {
    remedy: `${returns}, which has not run. See that it is called: its component may never be unmounted.`,
  };
}
