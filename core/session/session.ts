import { completeFinding } from "../findings/complete.ts";
import { describeSuspicions } from "../findings/describe.ts";
import type { Finding } from "../findings/finding.ts";
import type { StackId } from "../protocol/fields.ts";
import { ProbeClient, type Send } from "../protocol/probe-client.ts";
import { withCallbackName } from "../resources/callback-name.ts";
import { suspect } from "../rules/all-rules.ts";
import { mayBeWarmingUp } from "../rules/growing-collections.ts";
import { mayBeFinalized } from "../rules/shims/dead-weak-refs.ts";
import type { Naming, Trace, TraceResolver } from "../sources/positions.ts";
import { NO_COLLECTIONS, pullCollections } from "./collections-state.ts";
import { Components, hasComponentFaults } from "./directives-components.ts";
import { NO_DIRECTIVES, pullDirectives } from "./directives-state.ts";
import { GcInvitations } from "./gc-invitations.ts";
import type { PageState } from "./page-state.ts";
import { ReplacedCode } from "./replaced-code.ts";
import { NO_SHIMS, withShims } from "./shims-state.ts";
import { pullStacks, type StackTable, stackAt } from "./stack-table.ts";

const NO_TRACE: Trace = { frames: [], name: null };

/**
 * Follows one document. Once that is gone, calls reject with a `replaced` or `absent` ProbeError, and
 * the next document needs a new Session.
 */
export class Session {
  readonly client: ProbeClient;
  readonly context: string;
  readonly resolver: TraceResolver;
  readonly components: Components;
  /** No finding needs the directives' event log, which on a large page is most of what a refresh reads. */
  readsEvents = true;
  readonly #replacedCode = new ReplacedCode();
  readonly #invitations = new GcInvitations();
  #state: PageState | null = null;
  #stateBefore: PageState | null = null;
  #stacks: StackTable = [];
  #queue: Promise<unknown> = Promise.resolve();

  constructor(send: Send, resolver: TraceResolver, context = "top frame") {
    this.client = new ProbeClient(send);
    this.resolver = resolver;
    this.context = context;
    this.components = new Components(this, resolver);
  }

  get state(): PageState | null {
    return this.#state;
  }

  /** Pulls what changed. Calls take turns, since each moves the cursors. */
  refresh(): Promise<PageState> {
    return this.#inTurn(async () => {
      const previous = this.#state;
      const known = previous?.collections ?? NO_COLLECTIONS;
      const [before, stores, census, inspection, sites, page] = await this.client.finishAll(
        ["page", {}],
        // Shims come first: recognising one can add a collection.
        ["shims", {}],
        ["census", { since: known.census, restart: true }],
        ["inspectBindings", { restart: true }],
        ["resources", { restart: true }],
        ["page", {}],
      );
      const shims = withShims(previous?.shims ?? NO_SHIMS, stores);
      const collections = await pullCollections(this.client, known, census, before);
      const directives = await pullDirectives(
        this.client,
        previous?.directives ?? NO_DIRECTIVES,
        inspection,
        this.readsEvents,
      );
      const resources = { sites };
      const stacks = await this.#pullStacks(page.stackCount);
      this.#stateBefore = previous;
      this.#state = this.components.named({ page, stacks, collections, directives, shims, resources });
      return this.#state;
    });
  }

  /** A stack as the engine printed it, also one that the probe took after the last refresh. Empty if there is none. */
  async printed(stack: StackId): Promise<string> {
    if (stack === null) return "";
    return stackAt(await this.#pullStacks(stack + 1).catch(() => this.#stacks), stack);
  }

  async trace(stack: StackId, naming: Naming): Promise<Trace> {
    const printed = await this.printed(stack);
    if (stack === null || printed === "") return NO_TRACE;
    const { components, resolver } = this;
    return (
      (await components.trace(printed)) ?? components.inSource(stack, await resolver.resolve(printed, naming))
    );
  }

  /** Gives components the names that their source has, in this state and later ones. It may load source maps. */
  async nameComponents(): Promise<PageState | null> {
    await this.components.read();
    this.#state &&= this.components.named(this.#state);
    return this.#state;
  }

  /** What the last refresh gives reason to suspect, ranked. Invites a collection if one would settle a doubt. */
  async suspects(): Promise<Finding[]> {
    const state = hasComponentFaults(this.#state) ? await this.nameComponents() : this.#state;
    if (!state) return [];
    const suspicions = await this.#replacedCode.withoutLeftovers(suspect(state), state, this);
    const doubts = suspicions.filter((suspicion) => suspicion.awaitsGc);
    if (this.#invitations.isDue(doubts, state.page)) await this.client.call("inviteGc", {});
    const certain = suspicions.filter(
      (suspicion) => !suspicion.awaitsGc && !mayBeFinalized(suspicion, this.#stateBefore),
    );
    const named = await Promise.all(
      certain.map(async (suspicion) => this.components.attributed(await withCallbackName(suspicion, this))),
    );
    const findings = await describeSuspicions(named, this);
    const completed = await Promise.all(
      findings.map((finding) => completeFinding(finding, state, this.resolver)),
    );
    return completed.filter((finding) => !mayBeWarmingUp(finding));
  }

  #inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = this.#queue.then(work);
    this.#queue = result.catch(() => undefined);
    return result;
  }

  async #pullStacks(total: number): Promise<StackTable> {
    const pulled = await pullStacks(this.client, this.#stacks, total);
    // Another pull may have got further meanwhile.
    if (pulled.length > this.#stacks.length) this.#stacks = pulled;
    return this.#stacks;
  }
}
