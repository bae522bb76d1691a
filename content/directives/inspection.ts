import type { DirectiveSummary } from "../../core/protocol/directives.ts";
import { List, SafeMap } from "../base/containers.ts";
import { isSameData } from "../base/same-data.ts";
import { isSliceOver } from "../base/slices.ts";
import { siteOf } from "../resources/sites.ts";
import { attempt } from "./adapter.ts";
import { compact, retireIfSpent, table } from "./binding-table.ts";
import { type Binding, LOADED } from "./bindings.ts";
import { type Directive, directives } from "./directive-table.ts";
import { FaultTally } from "./fault-tally.ts";
import { examine, isOrphaned, resourceSites } from "./faults.ts";
import { followElement, logCall } from "./lifecycle.ts";
import { WorkUnderWay } from "./work-under-way.ts";

const DIRECTIVES_PER_REPLY = 100;

resourceSites.idOf = (acquisition) => siteOf(acquisition).id;

const published = new SafeMap<Directive, { summary: DirectiveSummary; changedIn: number }>();
export let completed = 0;

/** One look at every binding, in slices. Between them it holds no page object. */
class Inspection {
  readonly #bindings = table;
  /** A page that binds as fast as it is inspected must not keep the inspection from ending. */
  readonly #end = table.length;
  #next = 0;
  readonly #tallies = new SafeMap<Directive, FaultTally>();
  readonly #underWay = new WorkUnderWay();
  readonly #unpublished = directives.values();

  /** Answers true once it is done and published. */
  advance(): boolean {
    while (this.#next < this.#end) {
      const binding = this.#bindings[this.#next++] as Binding;
      attempt(binding.directive.adapter, () => this.#inspect(binding));
      if (this.#next % 16 === 0 && isSliceOver()) return false;
    }
    for (const directive of this.#unpublished) {
      this.#publish(directive);
      if (isSliceOver()) return false;
    }
    compact();
    completed++;
    return true;
  }

  #inspect(binding: Binding): void {
    const { directive } = binding;
    if (!binding.isRetired && binding.state === LOADED) followElement(binding);
    if (!binding.isRetired && directive.isSilent && isOrphaned(binding)) logCall(binding, "unload");
    retireIfSpent(binding);
    if (binding.isRetired) return;
    const tally = this.#tallies.get(directive) ?? new FaultTally();
    this.#tallies.set(directive, tally);
    this.#underWay.excuse(binding);
    examine(binding, tally);
  }

  #publish(directive: Directive): void {
    const { id, name, adapter, stack, builtIn, isComponent } = directive;
    const { loads, alters, unloads, errors, live, lost, microseconds } = directive;
    const faults = directive.settled.mergedWith(this.#tallies.get(directive));
    const counts = { loads, alters, unloads, errors, live, lost, duration: microseconds / 1000 };
    const summary = {
      id,
      name,
      framework: adapter.framework,
      stack,
      builtIn,
      isComponent,
      ...counts,
      faults,
    };
    if (!isSameData(published.get(directive)?.summary, summary)) {
      published.set(directive, { summary, changedIn: completed + 1 });
    }
  }
}

let running: Inspection | undefined;

/** Answers true once it is done. With two clients, the other one may have finished it already. */
export function advanceInspection(restart: boolean): boolean {
  if (restart) running = new Inspection();
  if (running && !running.advance()) return false;
  running = undefined;
  return true;
}

export function changedDirectives(since: number, from: number): List<DirectiveSummary> {
  const changed = new List<DirectiveSummary>();
  published.forEach(({ summary, changedIn }) => {
    if (changedIn > since && summary.id >= from && changed.length < DIRECTIVES_PER_REPLY)
      changed.push(summary);
  });
  return changed;
}
