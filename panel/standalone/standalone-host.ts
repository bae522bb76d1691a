import type { PanelHost, Unsubscribe } from "../../core/host.ts";

const SAVED = "This is a saved report, with no page behind it.";

/** What the views stand on in a page of their own: a theme, and no tab. */
export function standaloneHost(): PanelHost {
  const prefersDark = matchMedia("(prefers-color-scheme: dark)");
  const refuse = (): Promise<never> => Promise.reject(new Error(SAVED));
  const never = (): Unsubscribe => () => {};
  return {
    theme: () => (prefersDark.matches ? "dark" : "light"),
    onThemeChanged(listener) {
      prefersDark.addEventListener("change", listener);
      return () => prefersDark.removeEventListener("change", listener);
    },
    site: async () => ({ state: "blocked", reason: SAVED }),
    contexts: async () => [],
    selectedElement: async () => null,
    unavailable: () => SAVED,
    onSiteChanged: never,
    onSelectionChanged: never,
    onRecordingOffered: never,
    track: refuse,
    untrack: refuse,
    requestAccess: refuse,
    reload: refuse,
    openSource: refuse,
    reportTemplate: refuse,
    readPreference: async () => null,
    writePreference: async () => {},
  };
}
