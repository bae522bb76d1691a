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
export async function borrowInspection(url: string, options?: InspectOptions): Promise<BorrowedInspection> {
  const browser = await sharedExtension();
  if (options?.theme === "dark") return browser.inspect(url, options);
  const tools = await inspections.borrow();
  await browser.forgetPreferences();
  await tools.reopen(url, options);
  // Only a loaded panel hears of a new theme.
  let keepsTheme = false;
  return {
    ...tools,
    setTheme(theme) {
      keepsTheme = true;
      return tools.setTheme(theme);
    },
    async close(hasFailed) {
      await inspections.giveBack(tools, hasFailed || keepsTheme);
      await browser.untrackAll();
    },
  };
}
