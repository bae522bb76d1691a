import type { Unsubscribe } from "../../core/host.ts";

interface ThemeApi {
  themeName: string;
  /** Chromium's, which takes one handler. */
  setThemeChangeHandler?(handler: (name: string) => void): void;
  /** Firefox's. */
  onThemeChanged?: { addListener(handler: (name: string) => void): void };
}

const panels: ThemeApi = chrome.devtools.panels;
const listeners = new Set<() => void>();
const SHARED_THEME = "theme";
let themeName = sessionStorage.getItem(SHARED_THEME) ?? panels.themeName;

function change(name: string): void {
  themeName = name;
  for (const listener of listeners) listener();
}

// Chromium keeps one handler for the whole extension, that of the page that opened last, which tells the others.
panels.setThemeChangeHandler?.((name) => {
  sessionStorage.setItem(SHARED_THEME, name);
  change(name);
});
addEventListener("storage", ({ key, newValue }) => {
  if (key === SHARED_THEME && newValue) change(newValue);
});
panels.onThemeChanged?.addListener(change);

/** For the DevTools page. Chromium tells a page that opens later the theme that DevTools started with. */
export function shareTheme(): void {
  sessionStorage.setItem(SHARED_THEME, panels.themeName);
}

export function theme(): "light" | "dark" {
  return themeName === "dark" ? "dark" : "light";
}

export function onThemeChanged(listener: () => void): Unsubscribe {
  listeners.add(listener);
  return () => void listeners.delete(listener);
}
