import { batch, type Signal } from "@preact/signals";
import type { InspectedPage } from "../store/inspected-page.ts";
import type { DirectiveLog, Entry, Span } from "./directive-log.ts";

/** By keys, since the log's objects are made anew as events arrive. */
interface ChosenBinding {
  pageKey: number;
  id: number;
  entryKey?: number;
}

/** What the user has selected in the Directives view of a page. */
export class DirectiveSelection {
  /** A directive's key. It and the range narrow the log. */
  readonly directive: Signal<string | null>;
  readonly range: Signal<Span | null>;
  readonly binding: Signal<ChosenBinding | null>;

  constructor(page: InspectedPage) {
    this.directive = page.viewState<string | null>("directives.directive", null);
    this.range = page.viewState<Span | null>("directives.range", null);
    this.binding = page.viewState<ChosenBinding | null>("directives.binding", null);
  }

  selectDirective(key: string | null): void {
    batch(() => {
      this.directive.value = key;
      this.binding.value = null;
    });
  }

  selectBinding(chosen: ChosenBinding | null): void {
    this.binding.value = chosen;
  }

  selectEntry({ key, binding }: Entry): void {
    batch(() => {
      if (this.directive.value !== binding.lane.key) this.directive.value = null;
      this.binding.value = { pageKey: binding.document.key, id: binding.id, entryKey: key };
    });
  }

  /** The selected event, or else the selected binding's first. */
  entryIn(log: DirectiveLog): Entry | null {
    const chosen = this.binding.value;
    if (!chosen) return null;
    const entries = log.documents.find(({ key }) => key === chosen.pageKey)?.bindings.get(chosen.id)?.entries;
    return entries?.find(({ key }) => key === chosen.entryKey) ?? entries?.[0] ?? null;
  }
}
