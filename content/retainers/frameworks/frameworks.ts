import type { Reading } from "../../../core/retainers/protocol.ts";
import { listed } from "../shapes.ts";
import { angularJs } from "./angularjs.ts";
import type { Growth } from "./framework.ts";
import { jQuery } from "./jquery.ts";
import { react } from "./react.ts";
import { rxjs } from "./rxjs.ts";
import { svelte } from "./svelte.ts";
import { vue } from "./vue.ts";

const FRAMEWORKS = listed(react, vue, svelte, rxjs, angularJs, jQuery);

export function isFrameworkObject(value: object): boolean {
  return FRAMEWORKS.some((framework) => framework.owns(value));
}

/** One framework's pile may lie inside another's component, as a Subject in a React ref does. */
export function readInternals(growth: Growth): Reading | null {
  const pile = FRAMEWORKS.map((framework) => framework.readPile(growth)).find((found) => found);
  const place = FRAMEWORKS.map((framework) => framework.readPlace?.(growth)).find((found) => found);
  if (!pile || !place) return pile ?? place ?? null;
  const isInside = pile.steps.length === 0 && place.to <= (pile.pile?.holderSteps ?? 0);
  return isInside ? { ...pile, from: place.from, to: place.to, steps: place.steps } : pile;
}
