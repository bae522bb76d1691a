import type { Place, Position } from "../../core/sources/positions.ts";

function listResourceUrls(): Promise<string[]> {
  return new Promise((resolve) =>
    chrome.devtools.inspectedWindow.getResources((resources) => resolve(resources.map(({ url }) => url))),
  );
}

function open({ url, line, column }: Place): Promise<boolean> {
  return new Promise((resolve) =>
    chrome.devtools.panels.openResource(url, line - 1, column - 1, (status?: { isError?: boolean }) =>
      resolve(!status?.isError),
    ),
  );
}

/** Opens the original source where DevTools has it, and otherwise the script as served. */
export async function openSource(position: Position): Promise<void> {
  const known = await listResourceUrls();
  // Only what DevTools lists: it would open any other URL in a new tab, and the page can forge this one.
  for (const place of [position.original, position]) {
    if (place && known.includes(place.url) && (await open(place))) return;
  }
  throw new Error("Sources does not have this file. The page may have been reloaded or left since.");
}
