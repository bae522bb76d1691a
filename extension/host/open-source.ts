import type { Place, Position } from "../../core/sources/positions.ts";
import { findResource, listResources } from "./resources.ts";

function open({ url, line, column }: Place): Promise<boolean> {
  return new Promise((resolve) =>
    chrome.devtools.panels.openResource(url, line - 1, column - 1, (status?: { isError?: boolean }) =>
      resolve(!status?.isError),
    ),
  );
}

/** Opens the original source where DevTools has it, and otherwise the script as served. */
export async function openSource(position: Position): Promise<void> {
  const resources = await listResources();
  // Only what DevTools lists: it would open any other URL in a new tab, and the page can forge this one.
  for (const place of [position.original, position]) {
    const listed = place && findResource(resources, place.url);
    if (listed && (await open({ ...place, url: listed.url }))) return;
  }
  throw new Error("Sources does not have this file. The page may have been reloaded or left since.");
}
