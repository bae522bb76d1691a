import privateStoresScript from "../../content/shims/private-stores.ts?page-script";
import { plural } from "../../core/findings/wording.ts";
import { findPrivateStores } from "../../core/session/shims-scan.ts";
import type { InspectedPage, LivePage } from "../store/inspected-page.ts";
import { usePage, useStore } from "../store/use-store.ts";

export interface DeepScan {
  running: boolean;
  disabledReason: string | null;
  start(): void;
}

async function scan(page: InspectedPage, { session, context }: LivePage): Promise<string> {
  await context.withDebugger(async (cdp) => {
    await findPrivateStores(cdp, session.client, privateStoresScript);
    // A removed element is suspected only once it has been seen on both sides of a collection.
    await session.refresh();
    await context.collectGarbage();
  });
  const state = await session.refresh();
  page.update(state);
  const { length } = state.shims.shims;
  return `Deep scan finished: ${length === 0 ? "no shims" : plural(length, "shim")} in this page.`;
}

/** Searches the whole heap for shims that are private to a closure. */
export function useDeepScan(): DeepScan {
  const { host, notices } = useStore();
  const page = usePage();
  const running = page.viewState("shims.scanning", false);
  const live = page.live.value;
  const notNow = running.value ? "A deep scan is running." : null;
  return {
    running: running.value,
    disabledReason: host.unavailable("deepScan") ?? (live ? notNow : "No live page is shown."),
    async start() {
      if (!live) return;
      running.value = true;
      await notices.attempt(() => scan(page, live));
      running.value = false;
    },
  };
}
