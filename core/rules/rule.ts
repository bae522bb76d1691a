import type { FindingDetails, FindingKind, Subject } from "../findings/finding.ts";
import type { StackId } from "../protocol/fields.ts";
import type { PageState } from "../session/page-state.ts";

/** Stands in `evidence` for the name and position of the collection created at `collectionStack`. */
export const THE_COLLECTION = "{collection}";
/** Stands in `evidence` for the position of `collectionStack` alone. */
export const THE_LINE = "{line}";

/** A rule's word on one leak, before its stacks are mapped and it is ranked against the others. */
export interface Suspicion {
  kind: FindingKind;
  /** Null takes the name from the source at `createdStack` or `grownStack`, else `fallbackName`. */
  name: string | null;
  fallbackName: string;
  createdStack: StackId;
  grownStack: StackId;
  /** What follows the name and position: "keeps 30 removed `<button>` elements". No full stop. */
  evidence: string;
  /** For a suspicion about something else than a collection: where the one in its evidence was created. */
  collectionStack?: StackId;
  /** Introduces `grownStack`'s position; "Added" unless given. */
  grownVerb?: string;
  remedy: string;
  count: number;
  /** How many more there are that may yet be garbage. */
  unproven?: number;
  samples: string[];
  subject: Subject;
  /** Where `name` is a callback's as served: the start of its text, by which its source is found. */
  callbackSource?: string;
  details?: FindingDetails;
  /** The directive or component that was running when it grew. */
  owner?: StackId;
  /**
   * `cause` explains holders as well (a missing unload); `holder` keeps things alive itself; `held` may
   * grow only because something else keeps it. Each is folded under a matching suspicion of an earlier
   * role. `fault` stands alone and ranks last.
   */
  role: "cause" | "holder" | "held" | "fault";
  /** Sites of the collections that this one is seen to hold. */
  holdsSites?: number[];
  /** It may be mere garbage: it stays hidden, and the session invites a garbage collection to find out. */
  awaitsGc?: boolean;
}

export type Rule = (state: PageState) => Suspicion[];
