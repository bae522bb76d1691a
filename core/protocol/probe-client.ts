import * as v from "valibot";
import { pause } from "../pause.ts";
import { text } from "./fields.ts";
import { type MethodName, methods, type ParamsOf, type ReplyOf } from "./methods.ts";
import { MAX_REPLY_CHARACTERS, NO_READER, PROBE_GLOBAL } from "./wire.ts";

/** Carries a request to `ProbeApi.call`. Answers null or undefined where there is no probe. */
export type Send = (request: string) => Promise<unknown>;

export type ProbeFailure = "absent" | "replaced" | "refused" | "failed";

/**
 * `absent`: no probe runs there. `replaced`: another document answered. `refused`: the reply broke the
 * protocol. `failed`: the probe could not do it, as for a value that was collected.
 */
export class ProbeError extends Error {
  readonly failure: ProbeFailure;

  constructor(failure: ProbeFailure, message: string) {
    super(message);
    this.name = "ProbeError";
    this.failure = failure;
  }
}

export type Finished<Name extends MethodName> = NonNullable<ReplyOf<Name>>;

const Envelope = v.object({ page: text, result: v.optional(v.unknown()), error: v.optional(text) });

/** A slice takes a few milliseconds, so only a page that lies needs this many. */
const MAX_SLICES = 5_000;
/** A count of resources may be waiting for the page's next frames, which a stream of questions would hold up. */
const RESOURCES_GAP_MS = 5;

/** The expression that a `Send` evaluates. A script's top-level `this` is the one name a page cannot rebind. */
export function callExpression(request: string, globalExpression = "this"): string {
  return `${globalExpression}.${PROBE_GLOBAL}?.call(${JSON.stringify(request)})`;
}

/** A `Send` that runs the reader in the page when the probe lacks it. */
export function withReader(send: Send, runReader: () => Promise<unknown>): Send {
  return async (request) => {
    const reply = await send(request);
    if (reply !== NO_READER) return reply;
    await runReader();
    return send(request);
  };
}

/** A `Send` over anything that evaluates scripts in the page. */
export function sendByEvaluating(
  evaluate: (script: string) => Promise<unknown>,
  readerScript: () => Promise<string>,
): Send {
  return withReader(
    (request) => evaluate(callExpression(request)),
    async () => evaluate(await readerScript()),
  );
}

function refuse(why: string): never {
  throw new ProbeError("refused", `Keyhole refused a reply from the page: ${why}.`);
}

function openEnvelope(reply: unknown): v.InferOutput<typeof Envelope> {
  if (reply === undefined || reply === null) {
    throw new ProbeError("absent", "Keyhole's probe is not running in this page.");
  }
  if (typeof reply !== "string") refuse("it is not text");
  if (reply.length > MAX_REPLY_CHARACTERS) refuse("it is too large");
  let json: unknown;
  try {
    json = JSON.parse(reply);
  } catch {
    refuse("it is not JSON");
  }
  const envelope = v.safeParse(Envelope, json);
  return envelope.success ? envelope.output : refuse("it is not from the probe");
}

function validated<Name extends MethodName>(method: Name, result: unknown): ReplyOf<Name> {
  const schema: v.GenericSchema = methods[method].reply;
  const reply = v.safeParse(schema, result, { abortEarly: true });
  if (!reply.success) refuse(`"${method}" has a bad ${v.getDotPath(reply.issues[0]) ?? "result"}`);
  return reply.output as ReplyOf<Name>;
}

/** The parameters for a slice after the first, once it is time to ask for it. */
async function resumed<Params extends object>(method: MethodName, params: Params): Promise<Params> {
  if (method === "resources") await pause(RESOURCES_GAP_MS);
  return "restart" in params ? { ...params, restart: false } : params;
}

/** Typed, validated calls to the probe of one document: the one that answers first. */
export class ProbeClient {
  readonly #send: Send;
  #page: string | null = null;

  constructor(send: Send) {
    this.#send = send;
  }

  async call<Name extends MethodName>(method: Name, params: ParamsOf<Name>): Promise<ReplyOf<Name>> {
    const envelope = openEnvelope(await this.#send(JSON.stringify({ page: this.#page, method, params })));
    this.#page ??= envelope.page;
    if (envelope.page !== this.#page) throw new ProbeError("replaced", "The page was reloaded or left.");
    if (envelope.error !== undefined) throw new ProbeError("failed", envelope.error);
    return validated(method, envelope.result);
  }

  /** Calls a method that works in slices until it is done. */
  async finish<Name extends MethodName>(method: Name, params: ParamsOf<Name>): Promise<Finished<Name>> {
    for (let slice = 0; slice < MAX_SLICES; slice++) {
      const reply = await this.call(method, slice === 0 ? params : await resumed(method, params));
      if (reply !== null && reply !== undefined) return reply;
    }
    return refuse(`"${method}" never finished`);
  }

  /** Finishes several in order. On most pages they fit in one slice, and a round trip costs more than they do. */
  async finishAll<const Names extends MethodName[]>(
    ...calls: { [Index in keyof Names]: [Names[Index], ParamsOf<Names[Index]>] }
  ): Promise<{ [Index in keyof Names]: Finished<Names[Index]> }> {
    const requests = calls.map(([method, params]) => ({ method, params }));
    const finished: unknown[] = [];
    for (let slice = 0; requests[0]; slice++) {
      if (slice === MAX_SLICES) refuse(`"${requests[0].method}" never finished`);
      for (const reply of await this.call("inTurn", { requests })) {
        const { method, params } = requests.shift() ?? refuse("it answers more than was asked");
        const result = validated(method, reply);
        if (result === null) requests.unshift({ method, params: await resumed(method, params) });
        else finished.push(result);
      }
    }
    return finished as never;
  }
}
