import { listFrom } from "../base/containers.ts";
import { root } from "../base/intrinsics.ts";
import { resourceWatch } from "../resources/ledger.ts";
import { attempt } from "./adapter.ts";
import { alpine } from "./adapters/alpine.ts";
import { angular } from "./adapters/angular.ts";
import { angularJs } from "./adapters/angularjs.ts";
import { cornerJs } from "./adapters/cornerjs.ts";
import { customElements } from "./adapters/custom-elements.ts";
import { ROOT_EVENT, react, watchContainer } from "./adapters/react.ts";
import { stimulus } from "./adapters/stimulus.ts";
import { svelte } from "./adapters/svelte.ts";
import { vue } from "./adapters/vue.ts";
import { holdResource, watchHoldings } from "./attribution.ts";
import { running } from "./callbacks.ts";
import { cue, cued, watchCurrentScript } from "./cues.ts";

/** A worker has no elements to bind. */
export const adapters = listFrom(
  root.document ? [cornerJs, customElements, stimulus, alpine, vue, angularJs, react, angular, svelte] : [],
);

export function watchDirectives(): void {
  if (adapters.length === 0) return;
  for (const adapter of adapters) {
    if (adapter.install) attempt(adapter, adapter.install);
    if (adapter.onCue) cued.push(adapter);
  }
  watchCurrentScript();
  watchHoldings();
  resourceWatch.acquired = (acquisition) => {
    holdResource(acquisition);
    if (!running && acquisition.detail === "MutationObserver") cue();
  };
  resourceWatch.listened = (target, type) => {
    if (type === "DOMContentLoaded") cue();
    if (type === ROOT_EVENT) attempt(react, () => watchContainer(target));
  };
}
