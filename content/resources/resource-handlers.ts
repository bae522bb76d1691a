import type { Handlers } from "../../core/protocol/methods.ts";
import type { resourceMethods } from "../../core/protocol/resources.ts";
import { setThorough } from "../base/budget.ts";
import { takeResourceCensus } from "./census.ts";
import { watchHuntedResources } from "./hunted/hunted-resources.ts";
import { endHunt } from "./hunted/until-hunt-ends.ts";

export const resourceHandlers: Handlers<typeof resourceMethods> = {
  resources: ({ restart }) => takeResourceCensus(restart),

  thorough({ on }) {
    // A hunt that lost its client never turned it off.
    endHunt();
    setThorough(on);
    if (on) watchHuntedResources();
    return null;
  },
};
