import { batch, type Signal, signal } from "@preact/signals";
import { messageOf } from "../../core/error-message.ts";
import type { PageContext } from "../../core/host.ts";
import { ProbeError } from "../../core/protocol/probe-client.ts";
import type { PageState } from "../../core/session/page-state.ts";
import { Session } from "../../core/session/session.ts";
import { createTraceResolver } from "../../core/sources/trace-resolver.ts";
import { InspectedPage } from "./inspected-page.ts";

/** `absent`: no probe answers. `silent`: the page is busy or blocked. `failed`: a reply was refused or failed. */
export type Trouble = { kind: "absent" } | { kind: "silent" } | { kind: "failed"; message: string };

export interface WatcherOwner {
  /** While true, what a pull brings is not shown. */
  isPaused(): boolean;
  onPageOpened(page: InspectedPage): void;
  onPageGone(page: InspectedPage): void;
}

const SILENT_AFTER_MS = 5_000;
/** In the middle of a navigation nothing answers for a moment. */
const ABSENCES_BEFORE_TELLING = 3;
/** A page that is slow to count rests this many times as long as the count took, up to a limit. */
const REST_FACTOR = 3;
const LONGEST_REST_MS = 4_000;
const BACKGROUND_REST_MS = 2_000;

/** Follows one frame or worker from document to document. */
export class ContextWatcher {
  readonly page: Signal<InspectedPage | null> = signal(null);
  readonly trouble: Signal<Trouble | null> = signal(null);
  context: PageContext;
  readonly #owner: WatcherOwner;
  #session: Session;
  #stopWatchingScripts: (() => void) | null = null;
  #pulling: Promise<void> | null = null;
  #isJudging = false;
  #endedAt = Number.NEGATIVE_INFINITY;
  #restMs = 0;
  #absences = 0;

  constructor(context: PageContext, owner: WatcherOwner) {
    this.context = context;
    this.#owner = owner;
    this.#session = this.#newSession();
  }

  /** Pulls if the page has rested enough. A context that is not shown only feeds the Leaks view, so it waits longer. */
  poll(isShown: boolean): void {
    const rest = Math.max(this.#restMs, isShown ? 0 : BACKGROUND_REST_MS);
    if (!this.#pulling && performance.now() - this.#endedAt >= rest) void this.#pull();
  }

  /** A pull that begins after this call. Never rejects. */
  async pullAfresh(): Promise<void> {
    await this.#pulling;
    await this.#pull();
  }

  #pull(): Promise<void> {
    if (this.#pulling) return this.#pulling;
    const startedAt = performance.now();
    const silence = setTimeout(() => {
      this.trouble.value = { kind: "silent" };
    }, SILENT_AFTER_MS);
    this.#pulling = this.#refresh().finally(() => {
      clearTimeout(silence);
      this.#pulling = null;
      this.#endedAt = performance.now();
      this.#restMs = Math.min((this.#endedAt - startedAt) * REST_FACTOR, LONGEST_REST_MS);
    });
    return this.#pulling;
  }

  /** Lets go of the current document. What is still on its way from it is dropped. */
  leavePage(): void {
    const page = this.page.value;
    this.#session = this.#newSession();
    this.#stopWatchingScripts?.();
    if (!page) return;
    batch(() => {
      this.page.value = null;
      page.live.value = null;
      this.#owner.onPageGone(page);
    });
  }

  #newSession(): Session {
    const resolver = createTraceResolver((url, copy) => this.context.loadText(url, copy));
    return new Session((request) => this.context.send(request), resolver, this.context.label);
  }

  async #refresh(): Promise<void> {
    const session = this.#session;
    try {
      const state = await session.refresh();
      if (session !== this.#session) return;
      this.#absences = 0;
      this.trouble.value = null;
      if (this.page.value && this.#owner.isPaused()) return;
      const page = this.page.value ?? this.#open(session, state);
      page.update(state);
      page.traces.follow(session.resolver);
      void this.#judge(session, page);
    } catch (error) {
      if (session === this.#session) this.#fail(error);
    }
  }

  #open(session: Session, state: PageState): InspectedPage {
    const watcher = this;
    const page = new InspectedPage({
      contextId: this.context.id,
      origin: this.context.origin,
      label: session.context,
      state,
      trace: (stack, naming) => session.trace(stack, naming),
      live: {
        session,
        get context() {
          return watcher.context;
        },
      },
    });
    this.#stopWatchingScripts = this.context.watchScripts((url) => void session.resolver.noteScript(url));
    this.page.value = page;
    this.#owner.onPageOpened(page);
    return page;
  }

  /** Apart from the pull, so that a slow source map holds up no counts. */
  async #judge(session: Session, page: InspectedPage): Promise<void> {
    if (this.#isJudging) return;
    this.#isJudging = true;
    try {
      page.setSuspects(await session.suspects());
    } catch (error) {
      if (session === this.#session) this.#fail(error);
    } finally {
      this.#isJudging = false;
    }
  }

  #fail(error: unknown): void {
    const failure = error instanceof ProbeError ? error.failure : "failed";
    if (failure === "refused" || failure === "failed") {
      this.trouble.value = { kind: "failed", message: messageOf(error) };
      return;
    }
    if (failure === "absent" && ++this.#absences < ABSENCES_BEFORE_TELLING) return;
    this.leavePage();
    this.trouble.value = failure === "absent" ? { kind: "absent" } : null;
  }
}
