import type { Cdp } from "../host.ts";
import type { ProbeClient } from "../protocol/probe-client.ts";
import { OBJECT_PROTOTYPE, queryObjects } from "../session/query-objects.ts";
import type { FunctionLocation, OpenedSlots } from "./deep-protocol.ts";

interface Remote {
  objectId?: string;
  value?: unknown;
  deepSerializedValue?: { value?: { type: string }[] };
}

interface Evaluation {
  result: Remote;
  exceptionDetails?: { text: string; exception?: { description?: string } };
}

interface Property {
  name: string;
  value?: Remote;
}

interface Properties {
  result: Property[];
  internalProperties?: Property[];
  privateProperties?: Property[];
}

export type Argument = { value: unknown } | { objectId: string | undefined };

const WANTED_SLOTS = new Set([
  "[[Scopes]]",
  "[[Entries]]",
  "[[Target]]",
  "[[TargetFunction]]",
  "[[BoundThis]]",
  "[[BoundArgs]]",
  "[[PrivateMethods]]",
  "[[PromiseState]]",
  "[[PromiseResult]]",
]);

/** It is sent back to the page, which has no other way to read it. */
const LONGEST_PRIVATE_STRING = 5_000_000;

let groups = 0;

function resultOf({ result, exceptionDetails }: Evaluation): Remote {
  if (!exceptionDetails) return result;
  const [what] = (exceptionDetails.exception?.description ?? exceptionDetails.text).split("\n", 1);
  throw new Error(`The scan failed in the page (${what?.slice(0, 200)}).`);
}

function locationOf({ internalProperties }: Properties): FunctionLocation | null {
  const location = internalProperties?.find(({ name }) => name === "[[FunctionLocation]]")?.value?.value;
  return (location as FunctionLocation | undefined) ?? null;
}

/** The debugger's part in one task of a deep scan. Every handle that it makes goes with `release`. */
export class ScanDebugger {
  readonly #cdp: Cdp;
  readonly #objectGroup = `keyhole-scan-${++groups}`;

  constructor(cdp: Cdp) {
    this.#cdp = cdp;
  }

  async evaluate(expression: string): Promise<Remote> {
    const params = {
      expression,
      contextId: this.#cdp.contextId,
      objectGroup: this.#objectGroup,
      silent: true,
    };
    return resultOf(await this.#cdp.send<Evaluation>("Runtime.evaluate", params));
  }

  /** Makes a call, such as `resume(answer)`, on the page's scan, and answers with its JSON value. */
  async call(scan: string, call: string, answer: Argument[] = []): Promise<unknown> {
    return (await this.#read(scan, call, { arguments: answer, returnByValue: true })).value;
  }

  /** Every object that inherits from `Object.prototype`, after a full garbage collection. */
  heap(client: ProbeClient): Promise<string | undefined> {
    return queryObjects(this.#cdp, client, OBJECT_PROTOTYPE, this.#objectGroup);
  }

  /** The positions of the Proxies among the objects that the scan wants to know about. */
  async proxies(scan: string): Promise<number[]> {
    const serializationOptions = { serialization: "deep", maxDepth: 1 };
    const { deepSerializedValue } = await this.#read(scan, "wanted()", { serializationOptions });
    return (deepSerializedValue?.value ?? []).flatMap(({ type }, place) => (type === "proxy" ? place : []));
  }

  /** The hidden slots of the objects that the scan wants opened, as arguments for it. */
  async slots(scan: string, ourScripts: readonly (string | undefined)[]): Promise<Argument[]> {
    const opened = await this.#openEach(scan, "wanted()");
    const answer: OpenedSlots = { slots: [], ours: [], locations: opened.map(locationOf) };
    const values: Argument[] = [];
    for (const [owner, properties] of opened.entries()) {
      const script = answer.locations[owner]?.scriptId;
      if (script !== undefined && ourScripts.includes(script)) {
        answer.ours.push(owner);
        continue;
      }
      const internal = properties.internalProperties?.filter(({ name }) => WANTED_SLOTS.has(name)) ?? [];
      for (const { name, value } of [...internal, ...(properties.privateProperties ?? [])]) {
        const primitive = value?.value;
        const isWanted =
          typeof primitive === "number" ||
          (typeof primitive === "string" && primitive.length <= LONGEST_PRIVATE_STRING);
        if (!value?.objectId && !isWanted) continue;
        answer.slots.push({ owner, name });
        values.push(value?.objectId ? { objectId: value.objectId } : { value: primitive });
      }
    }
    return [{ value: answer }, ...values];
  }

  async release(): Promise<void> {
    await this.#cdp
      .send("Runtime.releaseObjectGroup", { objectGroup: this.#objectGroup })
      .catch(() => undefined);
  }

  /** Keyhole's closures are told from the page's by the script that they come from. */
  async ourScripts(scan: string): Promise<(string | undefined)[]> {
    const scripts = await this.#openEach(scan, "ownScripts()");
    return scripts.map((script) => locationOf(script)?.scriptId);
  }

  async #openEach(scan: string, list: string): Promise<Properties[]> {
    const { result } = await this.#properties((await this.#read(scan, list)).objectId, false);
    const items = result.filter(({ name }) => /^\d+$/.test(name));
    return Promise.all(items.map(({ value }) => this.#properties(value?.objectId, true)));
  }

  async #read(objectId: string, member: string, options: object = {}): Promise<Remote> {
    return resultOf(
      await this.#cdp.send<Evaluation>("Runtime.callFunctionOn", {
        objectId,
        functionDeclaration: `function (...answer) { return this.${member} }`,
        objectGroup: this.#objectGroup,
        silent: true,
        ...options,
      }),
    );
  }

  #properties(objectId: string | undefined, nonIndexedPropertiesOnly: boolean): Promise<Properties> {
    return this.#cdp.send("Runtime.getProperties", {
      objectId,
      ownProperties: true,
      nonIndexedPropertiesOnly,
    });
  }
}
