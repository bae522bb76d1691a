import type { Cdp, Unsubscribe } from "../../core/host.ts";
import { within } from "../../core/within.ts";
import type { Tab, TabSession } from "../browser/tab.ts";

/** A value in the page: an object by its id, or else the value itself. */
export interface Remote {
  type: string;
  objectId?: string;
  value?: unknown;
}

interface Evaluation {
  result: Remote;
  exceptionDetails?: { text: string; exception?: { description?: string; value?: unknown } };
}

/** A page's own exception, as opposed to a failure of the connection. */
export class PageException extends Error {}

/** How long clean-up waits for a page that may be stuck in a loop. */
const GRACE_MS = 2_000;

const CRASH = "The page crashed, perhaps for lack of memory.";
const CRASH_IN_LISTING =
  "The page crashed while its heap was listed: for lack of memory, or over WebAssembly that has garbage-collected types or that started before the probe.";

/** The DevTools protocol on a tab's top frame. A command fails when the page crashes or stays silent. */
export class PageLink implements Cdp {
  readonly tab: Tab;
  readonly #session: TabSession;
  readonly #patienceMs: number;
  readonly #waiting = new Set<(failure: Error) => void>();
  readonly #stopListening: Unsubscribe;
  #failure: Error | null = null;
  #isListing = false;

  static async open(tab: Tab, patienceMs: number): Promise<PageLink> {
    return new PageLink(tab, await tab.attach(), patienceMs);
  }

  private constructor(tab: Tab, session: TabSession, patienceMs: number) {
    this.tab = tab;
    this.#session = session;
    this.#patienceMs = patienceMs;
    this.#stopListening = tab.onCrash(() =>
      this.#fail(new Error(this.#isListing ? CRASH_IN_LISTING : CRASH)),
    );
  }

  send<Result>(method: string, params?: Record<string, unknown>): Promise<Result> {
    if (this.#failure) return Promise.reject(this.#failure);
    const isListing = method === "Runtime.queryObjects";
    this.#isListing ||= isListing;
    return new Promise((resolve, reject) => {
      const silence = `The page stopped answering for ${this.#patienceMs / 1000} s.`;
      const timer = setTimeout(() => this.#fail(new Error(silence)), this.#patienceMs).unref();
      this.#waiting.add(reject);
      this.#session
        .send<Result>(method, params)
        .then(resolve, reject)
        .finally(() => {
          clearTimeout(timer);
          this.#isListing &&= !isListing;
          this.#waiting.delete(reject);
        });
    });
  }

  on<Params>(event: string, listener: (params: Params) => void): Unsubscribe {
    return this.#session.on(event, listener);
  }

  /** Sends a command that runs code, and throws what that throws. */
  async run(
    method: "Runtime.evaluate" | "Runtime.callFunctionOn",
    params: Record<string, unknown>,
  ): Promise<Remote> {
    const { result, exceptionDetails } = await this.send<Evaluation>(method, params);
    if (!exceptionDetails) return result;
    const { exception, text } = exceptionDetails;
    throw new PageException((exception?.description ?? String(exception?.value ?? text)).split("\n", 1)[0]);
  }

  /** Unlike Playwright's, it needs none of the page's built-ins and leaves nothing in the page. */
  async evaluate(expression: string, awaitPromise = false): Promise<unknown> {
    return (await this.run("Runtime.evaluate", { expression, awaitPromise, returnByValue: true })).value;
  }

  /** Fails every command, waiting or to come. */
  #fail(failure: Error): void {
    this.#failure ??= failure;
    for (const reject of this.#waiting) reject(this.#failure);
  }

  /** Gives up on a page that does not answer a trifle in time, so that nothing else waits for it. */
  async checkPulse(): Promise<void> {
    const silence = "The page does not answer.";
    await within(GRACE_MS, silence, this.evaluate("0")).catch((failure) => this.#fail(failure));
  }

  async close(): Promise<void> {
    this.#stopListening();
    await within(GRACE_MS, "", this.#session.detach()).catch(() => undefined);
  }
}
