import type { collectionMethods } from "../../core/protocol/collections.ts";
import type { Handlers } from "../../core/protocol/methods.ts";
import { changedSites, instancePage, takeCensus } from "./census.ts";
import { entryPage } from "./entry-pages.ts";
import { findHolders } from "./holders.ts";
import { additions, recording, weakAdditions } from "./recording.ts";

export const collectionHandlers: Handlers<typeof collectionMethods> = {
  census: takeCensus,
  sites: changedSites,
  instances: instancePage,
  entries: entryPage,
  holders: ({ handle }) => findHolders(handle),

  breakOnAdd({ instance }) {
    recording.breakOn = instance;
    additions.skip = weakAdditions.skip = 0;
    return null;
  },
};
