import script from "../../content/recorder/script.ts?page-script";
import { DrivenTab } from "../../core/flows/driven-tab.ts";
import type { Store } from "../store/store.ts";

/** Input goes to the tab as a whole, whichever of its frames or workers is hunted in. */
export async function driveTab<Result>(
  store: Store,
  signal: AbortSignal | undefined,
  work: (tab: DrivenTab) => Promise<Result>,
): Promise<Result> {
  const top = store.inspected.contexts.value.find(({ type }) => type === "top");
  if (!top) throw new Error("The page is gone.");
  return top.withDebugger((cdp) => DrivenTab.drive({ cdp, script, signal }, work));
}
