import type { Selector } from "@puppeteer/replay";
import type { Cdp } from "../host.ts";
import type { PageScript, Point } from "./page-script.ts";

const WORLD_NAME = "keyhole-flows";
const MOST_ARIA_MATCHES = 50;

/** A value that stays in the page. */
export class Handle {
  readonly objectId: string;

  constructor(objectId: string) {
    this.objectId = objectId;
  }
}

interface Evaluation {
  result: { value?: unknown; objectId: string };
  exceptionDetails?: { text: string; exception?: { description?: string } };
}

interface AxNode {
  ignored: boolean;
  backendDOMNodeId?: number;
}

type Script = PageScript<Handle>;

/** An exception in the page, as opposed to the loss of the page. */
export class ScriptError extends Error {}

/** One document, reached through an isolated world: nothing here runs the page's code or adds to its collections. */
export class World {
  readonly #cdp: Cdp;
  readonly #frameId: string;
  readonly #contextId: number;

  static async open(cdp: Cdp, frameId: string, source: string): Promise<World> {
    const made = await cdp.send<{ executionContextId: number }>("Page.createIsolatedWorld", {
      frameId,
      worldName: WORLD_NAME,
    });
    const world = new World(cdp, frameId, made.executionContextId);
    await world.#run(`function () { globalThis.flowScript = ${source}.script }`, [], true);
    return world;
  }

  private constructor(cdp: Cdp, frameId: string, contextId: number) {
    this.#cdp = cdp;
    this.#frameId = frameId;
    this.#contextId = contextId;
  }

  async call<Name extends Exclude<keyof Script, "narrow">>(
    name: Name,
    ...args: Parameters<Script[Name]>
  ): Promise<Awaited<ReturnType<Script[Name]>>> {
    const { value } = await this.#run(`(...args) => flowScript.${name}(...args)`, args, true);
    return value as Awaited<ReturnType<Script[Name]>>;
  }

  /** The elements that a selector matches. They stay alive until `release`. */
  async query(selector: Selector): Promise<Handle> {
    let scope: Handle | null = null;
    for (const part of [selector].flat()) {
      scope = part.startsWith("aria/")
        ? await this.#queryAria(scope, part.slice("aria/".length))
        : await this.#handle("(scope, part) => flowScript.narrow(scope, part)", scope, part);
    }
    return scope ?? this.#handle("() => []");
  }

  /** Calls a function in the page's own world, on one of `elements` or else on the document. */
  async callAsPage(
    declaration: string,
    on: [elements: Handle, index: number] | null,
    value?: unknown,
  ): Promise<unknown> {
    const node = await this.#handle("(list, index) => (list ? list[index] : document)", ...(on ?? []));
    const described = await this.#cdp.send("DOM.describeNode", { objectId: node.objectId });
    const { objectId } = await this.#resolve(described.node.backendNodeId, undefined);
    return (await this.#run(declaration, [value], true, { objectId })).value;
  }

  async release(): Promise<void> {
    await this.#cdp.send("Runtime.releaseObjectGroup", { objectGroup: WORLD_NAME });
  }

  /** Where this frame's viewport starts in the top frame's. */
  async origin(): Promise<Point> {
    const { backendNodeId } = await this.#cdp.send("DOM.getFrameOwner", { frameId: this.#frameId });
    const [x, y] = (await this.#cdp.send("DOM.getBoxModel", { backendNodeId })).model.content;
    return { x, y };
  }

  /** `Save[role="button"]`, by the browser's own accessibility tree. */
  async #queryAria(scope: Handle | null, selector: string): Promise<Handle> {
    const attribute = /\[\s*(name|role)\s*=\s*(["'])(.*?)\2\s*\]/gs;
    const given = Object.fromEntries(
      Array.from(selector.matchAll(attribute), ([, key, , text]) => [key, text]),
    );
    const root = await this.#handle("(scope) => (scope ? scope[0] ?? new Text() : document)", scope);
    await this.#cdp.send("Accessibility.enable");
    try {
      const { nodes } = await this.#cdp.send<{ nodes: AxNode[] }>("Accessibility.queryAXTree", {
        objectId: root.objectId,
        accessibleName: given.name ?? (selector.replace(attribute, "").trim() || undefined),
        role: given.role,
      });
      const ids = nodes.flatMap(({ ignored, backendDOMNodeId }) => (ignored ? [] : (backendDOMNodeId ?? [])));
      const found = await Promise.all(
        ids.slice(0, MOST_ARIA_MATCHES).map((id) => this.#resolve(id, this.#contextId)),
      );
      return await this.#handle("(...nodes) => nodes.filter((node) => node instanceof Element)", ...found);
    } finally {
      // Left on, the tree would count towards the page's memory.
      await this.#cdp.send("Accessibility.disable");
    }
  }

  async #resolve(backendNodeId: number, executionContextId: number | undefined): Promise<Handle> {
    const params = { backendNodeId, executionContextId, objectGroup: WORLD_NAME };
    return new Handle((await this.#cdp.send("DOM.resolveNode", params)).object.objectId);
  }

  async #handle(declaration: string, ...args: unknown[]): Promise<Handle> {
    return new Handle((await this.#run(declaration, args, false)).objectId);
  }

  async #run(
    functionDeclaration: string,
    args: unknown[],
    returnByValue: boolean,
    where: object = { executionContextId: this.#contextId },
  ): Promise<Evaluation["result"]> {
    const { result, exceptionDetails } = await this.#cdp.send<Evaluation>("Runtime.callFunctionOn", {
      ...where,
      functionDeclaration,
      arguments: args.map((value) => (value instanceof Handle ? { objectId: value.objectId } : { value })),
      returnByValue,
      awaitPromise: true,
      silent: true,
      objectGroup: WORLD_NAME,
    });
    if (!exceptionDetails) return result;
    throw new ScriptError(
      (exceptionDetails.exception?.description ?? exceptionDetails.text).split("\n", 1)[0],
    );
  }
}
