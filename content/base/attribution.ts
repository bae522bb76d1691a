import type { StackId } from "../../core/protocol/fields.ts";

/** Names the directive or component that is running now. The directives fill it in. */
export const attribution = {
  owner: (): StackId => null,
  /** Whether its additions are to be recorded, whatever the budget for additions says. */
  wantsEntries: (): boolean => false,
};
