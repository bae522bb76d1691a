import type { PageInfo } from "../protocol/page.ts";
import type { CollectionsState } from "./collections-state.ts";
import type { DirectivesState } from "./directives-state.ts";
import type { ResourcesState } from "./resources-state.ts";
import type { ShimsState } from "./shims-state.ts";
import type { StackTable } from "./stack-table.ts";

/** What is known of one document at one moment. Plain data, replaced rather than changed. */
export interface PageState {
  page: PageInfo;
  /** Read it with `stackAt`. */
  stacks: StackTable;
  collections: CollectionsState;
  directives: DirectivesState;
  shims: ShimsState;
  /** A saved report has none. */
  resources?: ResourcesState;
}
