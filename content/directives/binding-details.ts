import type { BindingDetails, BindingSummary, Holding } from "../../core/protocol/directives.ts";
import type { Preview } from "../../core/protocol/values.ts";
import { List } from "../base/containers.ts";
import { referent } from "../base/weak-refs.ts";
import { collectionById } from "../collections/registry.ts";
import { preview, previewTarget } from "../values/typed-preview.ts";
import { type Binding, SUPERSEDED } from "./bindings.ts";
import { isOrphaned } from "./faults.ts";
import { isActive, stackOf } from "./holdings.ts";

function previewRef(ref: WeakRef<object> | undefined): Preview | null {
  return ref ? previewTarget(referent(ref)) : null;
}

function stateOf(binding: Binding): BindingSummary["state"] {
  if (binding.state >= SUPERSEDED) return "unloaded";
  if (!isOrphaned(binding)) return "loaded";
  return binding.isUnsure ? "lost" : "orphaned";
}

export function summarizeBinding(binding: Binding): BindingSummary {
  const { id, directive, element, match, loadedAt, unloadedAt, alters, microseconds } = binding;
  return {
    id,
    directive: directive.id,
    element: previewRef(element) ?? preview(undefined),
    match,
    state: stateOf(binding),
    loadedAt,
    unloadedAt,
    alters,
    duration: microseconds / 1000,
  };
}

export function detailBinding(binding: Binding): BindingDetails {
  const holdings = new List<Holding>();
  binding.holdings?.forEach((holding) => {
    const { kind, label, tracked } = holding;
    const active = tracked && kind === "collection" ? !!collectionById(tracked.id) : isActive(holding);
    holdings.push({
      kind,
      label,
      stack: stackOf(holding),
      active,
      site: tracked?.site.id ?? null,
      instance: tracked?.id ?? null,
    });
  });
  return {
    ...summarizeBinding(binding),
    options: binding.options || null,
    scope: previewRef(binding.scope),
    definition: previewRef(binding.directive.definition),
    holdings,
  };
}
