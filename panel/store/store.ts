import { batch, computed, type ReadonlySignal, type Signal, signal } from "@preact/signals";
import * as v from "valibot";
import type { Finding, Subject } from "../../core/findings/finding.ts";
import type { InspectedSite, PageContext, PanelHost } from "../../core/host.ts";
import type { HuntSummary } from "../../core/report/format.ts";
import type { Environment } from "../app/environment.ts";
import type { ContextWatcher } from "./context-watcher.ts";
import { IgnoredFindings } from "./ignored-findings.ts";
import type { InspectedPage } from "./inspected-page.ts";
import type { Notices } from "./notices.ts";
import { TabWatcher } from "./tab-watcher.ts";

export const TABS = ["Collections", "Directives", "Shims", "Leaks"] as const;
export type Tab = (typeof TABS)[number];

/** Preserve log keeps this many documents, the newest. */
export const MAX_PRESERVED_PAGES = 10;

export interface ShownReport {
  fileName: string;
  page: InspectedPage;
}

export interface PageFinding {
  page: InspectedPage;
  finding: Finding;
}

/** The tab that shows a subject; null where none does, as for an array that a deep scan found. */
export function tabFor({ directive, shim, site }: Subject): Tab | null {
  if (directive !== undefined) return "Directives";
  if (shim !== undefined) return "Shims";
  return site === undefined ? null : "Collections";
}

/** What the panel shows, and what the user can do to it. */
export class Store {
  readonly host: PanelHost;
  readonly notices: Notices;
  readonly inspected: TabWatcher;
  readonly ignored: IgnoredFindings;
  readonly site: ReadonlySignal<InspectedSite | null>;
  readonly tab: Signal<Tab>;
  readonly preserveLog: Signal<boolean>;
  readonly paused: Signal<boolean> = signal(false);
  readonly huntOpen: Signal<boolean> = signal(false);
  /** An imported report, shown in place of the tab until it is closed. */
  readonly report: Signal<ShownReport | null> = signal(null);
  /** Documents that are gone, kept by Preserve log; oldest first. */
  readonly preserved: Signal<readonly InspectedPage[]> = signal([]);
  /** Where `goTo` is heading. The view that shows it takes it, through `useSubject`. */
  readonly destination: Signal<Subject | null> = signal(null);
  /** A context, whatever document it shows, or one page that is not live. */
  readonly #picked = signal<PageContext | InspectedPage | undefined>(undefined);
  #holds = 0;

  /** The picked frame or worker. A reload renews their ids, so its namesake stands in, or else the top frame. */
  readonly context: ReadonlySignal<PageContext | null> = computed(() => {
    const contexts = this.inspected.contexts.value;
    const picked = this.#picked.value;
    const same = contexts.find(({ id }) => picked && "id" in picked && id === picked.id);
    return same ?? contexts.find(({ label }) => label === picked?.label) ?? contexts[0] ?? null;
  });

  readonly watcher: ReadonlySignal<ContextWatcher | null> = computed(
    () => this.inspected.watchers.value.find(({ context }) => context.id === this.context.value?.id) ?? null,
  );

  /** Every page that can be shown: the report's, or else the live ones and then the preserved. */
  readonly pages: ReadonlySignal<readonly InspectedPage[]> = computed(
    () =>
      (this.report.value && [this.report.value.page]) ?? [
        ...this.inspected.watchers.value.flatMap(({ page }) => page.value ?? []),
        ...this.preserved.value.toReversed(),
      ],
  );

  /** The page that Collections, Directives and Shims show. */
  readonly page: ReadonlySignal<InspectedPage | null> = computed(() => {
    const picked = this.pages.value.find((page) => page === this.#picked.value);
    return picked ?? this.report.value?.page ?? this.watcher.value?.page.value ?? null;
  });

  /** The preserved documents that came before `page` in its frame, oldest first. */
  readonly earlierPages: ReadonlySignal<readonly InspectedPage[]> = computed(() => {
    const page = this.page.value;
    if (!page || this.report.value) return [];
    return this.preserved.value.filter(
      ({ contextId, key }) => contextId === page.contextId && key < page.key,
    );
  });

  /** The findings of every page, confirmed ones first. */
  readonly allFindings: ReadonlySignal<readonly PageFinding[]> = computed(() => {
    const rank = ({ finding }: PageFinding): number => (finding.confidence === "confirmed" ? 0 : 1);
    return this.pages.value
      .flatMap((page) => page.findings.value.map((finding) => ({ page, finding })))
      .sort((a, b) => rank(a) - rank(b));
  });

  /** Those that are not ignored. */
  readonly findings: ReadonlySignal<readonly PageFinding[]> = computed(() =>
    this.allFindings.value.filter(({ page, finding }) => !this.ignored.has(page.origin, finding)),
  );

  constructor({ host, preferences, notices }: Environment) {
    this.host = host;
    this.notices = notices;
    this.ignored = new IgnoredFindings(preferences);
    this.tab = preferences.get("tab", v.picklist(TABS), "Collections");
    this.preserveLog = preferences.get("preserveLog", v.boolean(), false);
    this.inspected = new TabWatcher(host, {
      isPaused: () => this.paused.value,
      onPageOpened: (page) => this.#forgetEarlierVisit(page),
      onPageGone: (page) => this.#preserve(page),
    });
    this.site = this.inspected.site;
  }

  /** One round of polling. It waits for no page, so one that hangs holds up no other. */
  poll(): void {
    if (this.report.value && !this.preserveLog.value) return;
    void this.inspected.surveyIfStale().then(() => this.#pollWatchers((watcher) => !watcher.page.value));
    this.#pollWatchers((watcher) => watcher.page.value !== null);
  }

  /** Stops the polling until the function it answers with is called, as a hunt needs. */
  holdPolling(): () => void {
    let isHeld = true;
    this.#holds++;
    return () => {
      if (isHeld) this.#holds--;
      isHeld = false;
    };
  }

  /** Picks a context by its id, or a page. */
  pick(target: string | InspectedPage): void {
    if (this.report.value) return;
    if (typeof target === "string") {
      this.#picked.value = this.inspected.contexts.value.find(({ id }) => id === target);
    } else this.#picked.value = target.live.value?.context ?? target;
  }

  /** Opens the tab that shows a subject, with that subject selected. */
  goTo(subject: Subject, page: InspectedPage | null = this.page.value): void {
    const tab = tabFor(subject);
    if (!tab || !page) return;
    batch(() => {
      this.pick(page);
      this.tab.value = tab;
      this.destination.value = subject;
    });
  }

  /** Puts a hunt's verdict on a page at the top of Leaks, and into its export. */
  showHuntResult(page: InspectedPage, result: { findings: readonly Finding[]; hunt: HuntSummary }): void {
    batch(() => {
      page.addConfirmed(result.findings);
      page.hunt.value = result.hunt;
      this.tab.value = "Leaks";
    });
  }

  openReport(report: ShownReport): void {
    batch(() => {
      this.report.value = report;
      if (report.page.findings.value.length > 0) this.tab.value = "Leaks";
    });
  }

  closeReport(): void {
    this.report.value = null;
  }

  clear(): void {
    batch(() => {
      this.preserved.value = [];
      for (const page of this.pages.value) page.clear();
    });
  }

  async collectGarbage(): Promise<void> {
    const page = this.page.value;
    await page?.live.value?.context.collectGarbage();
    if (page) await this.refresh(page);
  }

  /** Shows the effect of an action on a page without waiting for the next round. */
  async refresh(page: InspectedPage): Promise<void> {
    await this.inspected.watchers.value.find((watcher) => watcher.page.value === page)?.pullAfresh();
  }

  #pollWatchers(isWanted: (watcher: ContextWatcher) => boolean): void {
    if (this.#holds > 0) return;
    for (const watcher of this.inspected.watchers.value.filter(isWanted)) {
      if (!this.paused.value || !watcher.page.value) watcher.poll(watcher === this.watcher.value);
    }
  }

  #preserve(page: InspectedPage): void {
    const hasLog = page.findings.value.length > 0 || page.state.value.directives.events.length > 0;
    if (!this.preserveLog.value || !hasLog) return;
    this.preserved.value = [...this.preserved.value, page].slice(-MAX_PRESERVED_PAGES);
  }

  /** A document that is back from the back/forward cache tells its whole story again. */
  #forgetEarlierVisit(page: InspectedPage): void {
    const { timeOrigin } = page.state.value.page;
    const earlier = this.preserved.value.find(
      (each) => each.contextId === page.contextId && each.state.value.page.timeOrigin === timeOrigin,
    );
    if (!earlier) return;
    page.addConfirmed(earlier.findings.value.filter(({ confidence }) => confidence === "confirmed"));
    this.preserved.value = this.preserved.value.filter((each) => each !== earlier);
  }
}
