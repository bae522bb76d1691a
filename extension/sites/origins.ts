/** The origin of an http(s) or blob URL; null for a URL that has no site to opt in. */
export function webOrigin(url: string): string | null {
  const origin = URL.canParse(url) ? new URL(url).origin : "";
  return /^https?:\/\/[^*]+$/.test(origin) ? origin : null;
}

const CLOSED_SITES = {
  chromium:
    /^https:\/\/(chromewebstore\.google\.com\/|chrome\.google\.com\/webstore|microsoftedge\.microsoft\.com\/)/,
  firefox: /^https:\/\/((addons|discovery\.addons|support|install)\.mozilla\.org|accounts\.firefox\.com)\//,
};

/** Why no extension can run in the page at `url`, and what to do; null where one can. */
export function whyBlocked(url: string, browser: keyof typeof CLOSED_SITES): string | null {
  if (CLOSED_SITES[browser].test(url)) {
    return "The browser keeps extensions out of this site. Open another site in this tab.";
  }
  if (webOrigin(url)) return null;
  if (url.startsWith("file:")) {
    return "Keyhole tracks sites, and a local file belongs to none. Serve its folder over HTTP and open it from there.";
  }
  if (url === "about:blank") return "This tab is empty. Open a site in it.";
  return "The browser keeps extensions out of this page. Open an http or https site in this tab.";
}
