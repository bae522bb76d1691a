import { timerScope, watchCalls } from "./calls.ts";
import type { Resource } from "./ledger.ts";
import { arm, delayOf, isRunning, noteCallTime, watchClearing } from "./timers.ts";

export const timeouts: Resource = {
  kind: "timeout",
  watch() {
    watchCalls(
      timerScope,
      "setTimeout",
      (_, args: unknown[], wrapper, id: number) => arm(timeouts, id, args[0], wrapper, delayOf(args[1])),
      noteCallTime,
    );
    watchClearing("clearTimeout");
  },
  lasts: isRunning,
};
