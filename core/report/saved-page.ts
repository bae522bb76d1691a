import type { TraceSource } from "../findings/describe.ts";
import type { StackId } from "../protocol/fields.ts";
import { NO_COLLECTIONS } from "../session/collections-state.ts";
import { NO_DIRECTIVES } from "../session/directives-state.ts";
import type { PageState } from "../session/page-state.ts";
import { NO_SHIMS } from "../session/shims-state.ts";
import type { Naming, Trace } from "../sources/positions.ts";
import type { Report, SavedStack } from "./format.ts";

function stateOf(report: Report): PageState {
  const { url, timeOrigin, savedAt, directives, directiveEvents, droppedEvents } = report;
  const frameworks = new Set(directives.map(({ framework }) => framework));
  return {
    page: { url, timeOrigin, now: savedAt, gcEpoch: 0, hidden: [], capsReached: [], stackCount: 0 },
    stacks: [],
    collections: {
      ...NO_COLLECTIONS,
      sites: report.collections.map(({ name, createdAt, ...site }) => ({ ...site, survivors: [] })),
    },
    directives: {
      ...NO_DIRECTIVES,
      adapters: [...frameworks].map((framework) => ({ framework, state: "watching", message: null })),
      directives,
      events: directiveEvents,
      nextEvent: droppedEvents + directiveEvents.length,
      dropped: droppedEvents,
    },
    shims: NO_SHIMS,
  };
}

/** A report in the shape of a Session, so that the views can browse it. */
export class SavedPage implements TraceSource {
  readonly context: string;
  readonly state: PageState;
  readonly #stacks: Map<StackId, SavedStack>;

  constructor(report: Report) {
    this.context = report.context;
    this.state = stateOf(report);
    this.#stacks = new Map(report.stacks.map((stack) => [stack.id, stack]));
  }

  async trace(stack: StackId, naming: Naming): Promise<Trace> {
    const saved = this.#stacks.get(stack);
    return {
      frames: saved?.frames ?? [],
      name: (naming === "create" ? saved?.creates : saved?.addsTo) ?? null,
    };
  }
}
