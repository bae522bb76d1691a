// The audit's page script. It is evaluated on request and is no part of the probe: it runs the page's code
// and uses the page's built-ins, except the collections, which legacy mode may have hidden.
import type { Opened } from "../../core/audit/protocol.ts";
import type { ProbeApi } from "../../core/protocol/wire.ts";
import { Experiment } from "./experiment.ts";
import { implementationOf } from "./implementation.ts";
import { Setback } from "./setback.ts";

/** A handle, or a function that evaluates the user's expression. */
type Source = number | (() => unknown);

function subjectOf(probe: ProbeApi, source: Source): unknown {
  if (typeof source === "number") {
    const subject = probe.resolve(source);
    if (!subject) throw new Setback("collected");
    return subject;
  }
  try {
    return source();
  } catch (thrown) {
    throw new Setback("expression-threw", thrown);
  }
}

export function open(probe: ProbeApi, source: Source): Opened {
  const evaluate = (): unknown => subjectOf(probe, source);
  try {
    const implementation = probe.unobserved(() => implementationOf(evaluate(), evaluate));
    return { handle: probe.handle(new Experiment(probe, implementation)) };
  } catch (thrown) {
    return { problem: Setback.problemOf(thrown) };
  }
}
