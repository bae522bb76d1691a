import { type Signal, signal } from "@preact/signals";
import { messageOf } from "../../core/error-message.ts";
import type { PageContext, PanelHost } from "../../core/host.ts";
import type { BindingDetails } from "../../core/protocol/directives.ts";
import type { ReplyOf } from "../../core/protocol/methods.ts";
import { ContextWatcher } from "../store/context-watcher.ts";
import type { InspectedPage } from "../store/inspected-page.ts";

export type Holder = NonNullable<ReplyOf<"holders">>[number];

export interface ElementFacts {
  state: "read";
  page: InspectedPage;
  bindings: BindingDetails[];
  holders: Holder[];
}

export type Reading =
  | ElementFacts
  | { state: "loading" | "unselected" | "absent" }
  | { state: "untracked"; origin: string }
  | { state: "unavailable"; reason: string };

/** Finding an element's holders walks every collection, so an unchanged selection is read only this often. */
const REST_MS = 2_000;

/** Follows the selection in Elements. The sidebar is a page of its own, which shares nothing with the panel. */
export class SelectedElement {
  readonly reading: Signal<Reading> = signal({ state: "loading" });
  readonly #host: PanelHost;
  #watcher: ContextWatcher | null = null;
  #changes = 0;
  #dueAt = 0;
  #isReading = false;

  constructor(host: PanelHost) {
    this.#host = host;
    const onChange = (): void => {
      this.#changes++;
      this.#dueAt = 0;
      // A hidden pane gets no frames, and so reads nothing until it is shown.
      requestAnimationFrame(() => this.poll());
    };
    host.onSelectionChanged(onChange);
    host.onSiteChanged(onChange);
  }

  async poll(): Promise<void> {
    if (this.#isReading || performance.now() < this.#dueAt) return;
    const changes = this.#changes;
    const startedAt = performance.now();
    this.#isReading = true;
    const reading = await this.#read().catch(
      (error): Reading => ({ state: "unavailable", reason: messageOf(error) }),
    );
    this.#isReading = false;
    if (changes !== this.#changes) return this.poll();
    this.reading.value = reading;
    this.#dueAt = performance.now() + Math.max(REST_MS, 3 * (performance.now() - startedAt));
  }

  async #read(): Promise<Reading> {
    const selected = await this.#host.selectedElement();
    if (!selected) return this.#explainNoSelection();
    const page = await this.#pull(selected.context);
    const client = page?.live.value?.session.client;
    if (!page || !client) return { state: "absent" };
    const { handle } = selected;
    const bindings = await client.call("bindingsOf", { handle });
    // The next reading has the source's names.
    if (bindings.length > 0) void page.live.value?.session.nameComponents();
    return { state: "read", page, bindings, holders: await client.finish("holders", { handle }) };
  }

  async #explainNoSelection(): Promise<Reading> {
    const site = await this.#host.site();
    if (site.state === "blocked") return { state: "unavailable", reason: site.reason };
    return site.state === "untracked" ? site : { state: "unselected" };
  }

  async #pull(context: PageContext): Promise<InspectedPage | null> {
    if (this.#watcher?.context.id !== context.id) {
      this.#watcher = new ContextWatcher(context, {
        isPaused: () => false,
        onPageOpened: () => undefined,
        onPageGone: () => undefined,
      });
    }
    const watcher = this.#watcher;
    watcher.context = context;
    await watcher.pullAfresh();
    // The first pull after a navigation only finds that the last document is gone.
    if (!watcher.page.value) await watcher.pullAfresh();
    const trouble = watcher.trouble.value;
    if (trouble?.kind === "failed") throw new Error(trouble.message);
    return watcher.page.value;
  }
}
