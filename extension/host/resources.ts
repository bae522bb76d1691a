import { listingMatcher } from "../../core/sources/evaluated-code.ts";

export type Resource = chrome.devtools.inspectedWindow.Resource & { type?: string };

let listing: Promise<Resource[]> | null = null;

/** What Chromium's Sources panel has. Callers share a listing, which has thousands of files on a large page. */
export function listResources(): Promise<Resource[]> {
  listing ??= new Promise<Resource[]>((resolve) =>
    chrome.devtools.inspectedWindow.getResources(resolve),
  ).finally(() => {
    listing = null;
  });
  return listing;
}

/** Of several that end in a relative name, the one beside the page. */
export function findResource(resources: readonly Resource[], url: string): Resource | undefined {
  const page = resources.find(({ type }) => type === "document")?.url;
  const complete = URL.canParse(url, page) ? new URL(url, page).href : url;
  const matches = listingMatcher(url);
  return resources.find((each) => each.url === complete) ?? resources.find((each) => matches(each.url));
}
