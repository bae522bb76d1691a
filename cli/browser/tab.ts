import type { Page } from "playwright-core";
import type { Cdp, Unsubscribe } from "../../core/host.ts";

export interface TabSession extends Cdp {
  detach(): Promise<unknown>;
}

/** All that a hunt needs of a tab, whether Playwright drives it or the bare pipe does. */
export interface Tab {
  attach(): Promise<TabSession>;
  onCrash(listener: () => void): Unsubscribe;
}

export function tabOf(page: Page): Tab {
  return {
    async attach() {
      const session = await page
        .context()
        .newCDPSession(page)
        .catch((cause) => {
          const why = page.isClosed() ? "the page is closed" : "it needs Chrome, Chromium or Edge";
          throw new Error(`Keyhole cannot hunt in this page: ${why}.`, { cause });
        });
      return {
        send: (method, params) => session.send(method as never, params as never),
        on(event, listener) {
          session.on(event as never, listener as never);
          return () => void session.off(event as never, listener as never);
        },
        detach: () => session.detach(),
      };
    },
    onCrash(listener) {
      page.on("crash", listener);
      return () => void page.off("crash", listener);
    },
  };
}
