import { createRequire } from "node:module";
import type { BrowserType } from "playwright-core";

/** Loaded when it is needed, and not by `import`, for which Node would scan its 4 MB for exports first. */
export function playwrightChromium(): BrowserType {
  return createRequire(import.meta.url)("playwright-core").chromium;
}
