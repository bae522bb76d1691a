import { batch, type Signal, signal } from "@preact/signals";
import { messageOf } from "../../core/error-message.ts";
import type { InspectedSite, PageContext, PanelHost } from "../../core/host.ts";
import { ContextWatcher, type WatcherOwner } from "./context-watcher.ts";

/** Follows the inspected tab: its site, its frames and workers, and a watcher for each tracked one. */
export class TabWatcher {
  /** Null until the browser has answered. */
  readonly site: Signal<InspectedSite | null> = signal(null);
  readonly contexts: Signal<readonly PageContext[]> = signal([]);
  readonly watchers: Signal<readonly ContextWatcher[]> = signal([]);
  readonly error: Signal<string | null> = signal(null);
  readonly #host: PanelHost;
  readonly #owner: WatcherOwner;
  #isStale = true;
  #isSurveying = false;

  constructor(host: PanelHost, owner: WatcherOwner) {
    this.#host = host;
    this.#owner = owner;
    host.onSiteChanged(() => {
      this.#isStale = true;
    });
  }

  /** Reads the site and its contexts again if the browser said that they changed. */
  async surveyIfStale(): Promise<void> {
    if (!this.#isStale || this.#isSurveying) return;
    this.#isStale = false;
    this.#isSurveying = true;
    try {
      const site = await this.#host.site();
      const contexts = site.state === "blocked" ? [] : await this.#host.contexts();
      batch(() => this.#show(site, contexts));
    } catch (error) {
      this.#isStale = true;
      this.error.value = messageOf(error);
    } finally {
      this.#isSurveying = false;
    }
  }

  #show(site: InspectedSite, contexts: PageContext[]): void {
    this.error.value = null;
    if (JSON.stringify(site) !== JSON.stringify(this.site.value)) this.site.value = site;
    this.contexts.value = contexts;
    const previous = this.watchers.value;
    this.watchers.value = contexts
      .filter(({ tracked }) => tracked)
      .map((context) => {
        const watcher = previous.find((each) => each.context.id === context.id);
        if (watcher) watcher.context = context;
        return watcher ?? new ContextWatcher(context, this.#owner);
      });
    for (const watcher of previous) if (!this.watchers.value.includes(watcher)) watcher.leavePage();
  }
}
