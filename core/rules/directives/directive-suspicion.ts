import { plural } from "../../findings/wording.ts";
import type { DirectiveSummary, Fault, Framework } from "../../protocol/directives.ts";
import type { PageState } from "../../session/page-state.ts";
import type { Suspicion } from "../rule.ts";

export interface DirectiveFault {
  directive: DirectiveSummary;
  fault: Fault;
}

/** `countsAll` sets aside the thresholds that keep caches and shared resources quiet. */
export type LeakRule = (state: PageState, countsAll?: boolean) => Suspicion[];

type Whereabouts = Pick<
  Suspicion,
  "name" | "fallbackName" | "createdStack" | "grownStack" | "samples" | "subject" | "count"
>;

/** Where each framework's clean-up goes. */
export const UNLOAD_HOOK: Record<Framework, string> = {
  CornerJS: "`unload`",
  "Custom elements": "`disconnectedCallback`",
  Stimulus: "`disconnect`",
  Alpine: "a `cleanup` callback or `destroy`",
  Vue: "`unmounted`",
  AngularJS: "`$onDestroy` or a `$destroy` listener",
  React: "the effect's clean-up or `componentWillUnmount`",
  Angular: "`ngOnDestroy` or a `DestroyRef` callback",
  Svelte: "the effect's teardown or `onDestroy`",
};

/** So many are a leak even where most bindings end cleanly. */
export const MANY = 20;

/** A component's cases count from so many visits on: a cache fills on the first. */
export const FEWEST_VISITS = 3;

/** It comes with the framework or a library. */
export function isForeign({ builtIn, library }: DirectiveSummary): boolean {
  return builtIn || library !== undefined;
}

/** The faults of some kinds: the page's own directives first. Code that a hot update replaced has none. */
export function faultsOf({ directives }: PageState, kinds: readonly Fault["kind"][]): DirectiveFault[] {
  // An adapter that failed has missed events since, so its counts prove nothing.
  const failed = directives.adapters
    .filter(({ state }) => state === "failed")
    .map(({ framework }) => framework);
  return directives.directives
    .filter(({ framework, isReplaced }) => !failed.includes(framework) && !isReplaced)
    .toSorted((a, b) => Number(isForeign(a)) - Number(isForeign(b)))
    .flatMap((directive) =>
      directive.faults.filter(({ kind }) => kinds.includes(kind)).map((fault) => ({ directive, fault })),
    );
}

/** The part of a suspicion that says which directive it is about. */
export function whereabouts({ directive, fault }: DirectiveFault): Whereabouts {
  return {
    name: directive.name,
    fallbackName: directive.name,
    createdStack: directive.stack,
    grownStack: fault.stack,
    samples: fault.samples,
    subject: { directive: directive.id },
    count: fault.count,
  };
}

/** "30 loads, 0 unloads" */
export function balance({ loads, unloads }: DirectiveSummary): string {
  return `${plural(loads, "load")}, ${plural(unloads, "unload")}`;
}

/**
 * The suspicion if there are enough certain cases. Where doubtful ones would make enough, or raise its
 * count, a copy awaits a garbage collection. `isEnough` also gets the number of separate detached trees.
 */
export function ifEnough(
  { count, doubtful, recent = 0, trees = count - recent }: Fault,
  isEnough: (count: number, trees: number) => boolean,
  suspicion: Suspicion,
  countsAll = false,
): Suspicion[] {
  if (countsAll) return count > 0 ? [suspicion] : [];
  const open = doubtful + recent;
  const isInDoubt = open > 0 && isEnough(count + doubtful, trees + open);
  return [
    ...(isEnough(count - recent, trees) ? [suspicion] : []),
    ...(isInDoubt ? [{ ...suspicion, awaitsGc: true }] : []),
  ];
}
