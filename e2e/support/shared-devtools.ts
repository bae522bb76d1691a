import { type Inspection, type InspectOptions, startExtension } from "./devtools.ts";
import { oncePerWorker, Pool } from "./pool.ts";

/** A test that changes the browser itself starts one of its own. */
export const sharedExtension = oncePerWorker(() => startExtension());

const inspections = new Pool(
  async () => (await sharedExtension()).inspect("about:blank"),
  (tools) => tools.park(),
);

export interface BorrowedInspection extends Omit<Inspection, "close"> {
  /** Gives it back. After a failure, which may have left DevTools in any state, it is closed instead. */
  close(hasFailed?: boolean): Promise<void>;
}

/** A newly loaded panel with no preferences, on a URL. Its DevTools is shared, which takes a fifth of the time. */
export async function borrowInspection(
  url: string,
  options?: Omit<InspectOptions, "theme">,
): Promise<BorrowedInspection> {
  const browser = await sharedExtension();
  const tools = await inspections.borrow();
  await browser.forgetPreferences();
  await tools.reopen(url, options);
  // Nothing unloads the pane in Elements.
  let hasSidebar = false;
  return {
    ...tools,
    sidebar() {
      hasSidebar = true;
      return tools.sidebar();
    },
    async close(hasFailed) {
      await inspections.giveBack(tools, hasFailed || hasSidebar);
      await browser.untrackAll();
    },
  };
}
