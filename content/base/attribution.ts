import type { StackId } from "../../core/protocol/fields.ts";

/** Names the directive or component that is running now. The directives fill it in. */
export const attribution = {
  /** Null also while a directive runs that is no component. */
  owner: (): StackId => null,
  isRunning: (): boolean => attribution.owner() !== null,
  /** Whether its additions are to be recorded, whatever the budget for additions says. */
  wantsEntries: (): boolean => false,
};
