import type { Handlers } from "../core/protocol/methods.ts";
import type { pageMethods } from "../core/protocol/page.ts";
import { MAX_PAGE_ROWS } from "../core/protocol/wire.ts";
import { capsReached } from "./base/caps.ts";
import { gcEpoch } from "./base/gc-epoch.ts";
import { inviteGc } from "./base/gc-invitation.ts";
import { now } from "./base/intrinsics.ts";
import { stackTable } from "./base/stacks.ts";
import { origins } from "./collections/entry-origins.ts";
import { recording } from "./collections/recording.ts";
import { hiddenKinds } from "./legacy-mode.ts";
import { pageLocation, timeOrigin } from "./page-start.ts";
import { clip } from "./values/preview.ts";

export const pageHandlers: Handlers<typeof pageMethods> = {
  page: () => ({
    url: clip(pageLocation.href, 2_000),
    timeOrigin,
    now: now(),
    gcEpoch,
    hidden: hiddenKinds,
    capsReached,
    stackCount: stackTable.length,
    originCount: origins.size,
    breakOn: recording.breakOn ?? undefined,
  }),

  stacks: ({ from }) => stackTable.slice(from, from + MAX_PAGE_ROWS),

  inviteGc() {
    inviteGc();
    return null;
  },
};
