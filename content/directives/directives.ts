import { listFrom } from "../base/containers.ts";
import { root } from "../base/intrinsics.ts";
import { attempt } from "./adapter.ts";
import { alpine } from "./adapters/alpine.ts";
import { angularJs } from "./adapters/angularjs.ts";
import { cornerJs } from "./adapters/cornerjs.ts";
import { customElements } from "./adapters/custom-elements.ts";
import { stimulus } from "./adapters/stimulus.ts";
import { vue } from "./adapters/vue.ts";
import { watchHoldings } from "./attribution.ts";
import { cued, watchCurrentScript } from "./cues.ts";

/** A worker has no elements to bind. */
export const adapters = listFrom(
  root.document ? [cornerJs, customElements, stimulus, alpine, vue, angularJs] : [],
);

export function watchDirectives(): void {
  if (adapters.length === 0) return;
  for (const adapter of adapters) {
    if (adapter.install) attempt(adapter, adapter.install);
    if (adapter.onCue) cued.push(adapter);
  }
  watchCurrentScript();
  watchHoldings();
}
