import { timerScope, watchCalls } from "./calls.ts";
import { Acquisition, acquire, type Resource } from "./ledger.ts";
import { delayOf, type Timer, timerCode, watchClearing } from "./timers.ts";

export const intervals: Resource = {
  kind: "interval",
  watch() {
    watchCalls(timerScope, "setInterval", (_, args: unknown[], wrapper, id: number) => {
      const interval = new Acquisition(intervals, id, "", undefined, args[0]) as Timer;
      interval.delay = delayOf(args[1]);
      interval.code = timerCode(args[0], interval.delay);
      acquire(interval, wrapper);
    });
    watchClearing("clearInterval");
  },
};
