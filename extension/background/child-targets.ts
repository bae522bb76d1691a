import { cdpOf, evaluateOver } from "../debugger/commands.ts";
import { webOrigin } from "../sites/origins.ts";
import { workerScript } from "./worker-scripts.ts";

export interface WorkerInfo {
  sessionId: string;
  url: string;
  origin: string;
}

interface Child {
  type: string;
  url: string;
  parent: string | undefined;
  /** Settles when it has its probe, and its own children are known. */
  prepared: Promise<unknown>;
  hasProbe: boolean;
}

interface AttachedEvent {
  sessionId: string;
  targetInfo: { type: string; url: string };
}

const AUTO_ATTACH = {
  autoAttach: true,
  flatten: true,
  waitForDebuggerOnStart: true,
  filter: [{ type: "iframe" }, { type: "worker" }],
};

/** The workers and out-of-process frames of a tab that the debugger is attached to. */
export class ChildTargets {
  readonly #tabId: number;
  readonly #wantsWorkers: () => boolean;
  readonly #children = new Map<string, Child>();

  constructor(tabId: number, wantsWorkers: () => boolean) {
    this.#tabId = tabId;
    this.#wantsWorkers = wantsWorkers;
  }

  /** Attaches to the present children, and to each later one before its first script. */
  async watch(): Promise<void> {
    await cdpOf({ tabId: this.#tabId })
      .send("Target.setAutoAttach", AUTO_ATTACH)
      .catch(() => undefined);
  }

  async frameSessions(): Promise<string[]> {
    await this.watch();
    const sessions: string[] = [];
    // The loop also meets the children that turn up while it waits.
    for (const [sessionId, { type, prepared }] of this.#children) {
      if (type !== "iframe") continue;
      await prepared;
      sessions.push(sessionId);
    }
    return sessions;
  }

  workers(): WorkerInfo[] {
    return [...this.#children].flatMap(([sessionId, { url, hasProbe }]) => {
      const origin = webOrigin(url);
      return hasProbe && origin ? [{ sessionId, url, origin }] : [];
    });
  }

  handleEvent(parent: string | undefined, method: string, params: unknown): void {
    if (method === "Target.detachedFromTarget") this.#forget((params as AttachedEvent).sessionId);
    if (method !== "Target.attachedToTarget") return;
    const { sessionId, targetInfo } = params as AttachedEvent;
    const child: Child = { ...targetInfo, parent, hasProbe: false, prepared: Promise.resolve() };
    child.prepared = this.#prepare(sessionId, child).catch(() => undefined);
    this.#children.set(sessionId, child);
  }

  #forget(sessionId: string): void {
    this.#children.delete(sessionId);
    for (const [id, { parent }] of this.#children) if (parent === sessionId) this.#forget(id);
  }

  async #prepare(sessionId: string, child: Child): Promise<void> {
    const cdp = cdpOf({ tabId: this.#tabId, sessionId });
    try {
      const script = child.type === "worker" && this.#wantsWorkers() ? workerScript(child.url) : undefined;
      if (script) {
        await evaluateOver(cdp, script);
        child.hasProbe = true;
      }
      await cdp.send("Target.setAutoAttach", AUTO_ATTACH);
    } finally {
      await cdp.send("Runtime.runIfWaitingForDebugger");
    }
  }
}
