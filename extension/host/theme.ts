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
let { themeName } = panels;

function change(name: string): void {
  themeName = name;
  for (const listener of listeners) listener();
}

panels.setThemeChangeHandler?.(change);
panels.onThemeChanged?.addListener(change);

export function theme(): "light" | "dark" {
  return themeName === "dark" ? "dark" : "light";
}

export function onThemeChanged(listener: () => void): Unsubscribe {
  listeners.add(listener);
  return () => void listeners.delete(listener);
}
