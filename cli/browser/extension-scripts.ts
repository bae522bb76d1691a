import type { SiteSettings } from "../../core/host.ts";

/** Lets `Extensions.loadUnpacked` work. Branded Chrome ignores `--load-extension`. */
export const EXTENSION_FLAG = "--enable-unsafe-extension-debugging";

export function popupUrl(extensionId: string): string {
  return `chrome-extension://${extensionId}/extension/popup/index.html`;
}

/** For a page of the extension: asks its background, as the popup does. */
export function requestScript(
  ...[name, ...args]: ["track", string, Partial<SiteSettings>] | ["untrack", string]
): string {
  return `chrome.runtime.sendMessage(${JSON.stringify({ name, args })}).then(({ error }) => {
    if (error) throw new Error(error);
  })`;
}

/** For DevTools' own page: shows the Keyhole tab, and answers false while there is none yet. */
export function showPanelScript(extensionId: string): string {
  return `import("./ui/legacy/legacy.js").then(async ({ InspectorView }) => {
    const view = InspectorView.InspectorView.maybeGetInspectorViewInstance();
    const panel = "chrome-extension://${extensionId}Keyhole";
    if (!view?.hasPanel(panel)) return false;
    await view.showPanel(panel);
    return true;
  })`;
}
