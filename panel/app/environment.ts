import { createContext } from "preact";
import { useContext } from "preact/hooks";
import type { PanelHost } from "../../core/host.ts";
import { Notices } from "../store/notices.ts";
import { Preferences } from "../store/preferences.ts";

/** What the panel and the Elements sidebar both stand on. */
export interface Environment {
  host: PanelHost;
  preferences: Preferences;
  notices: Notices;
}

export const EnvironmentContext = createContext<Environment | null>(null);

/** True in a report that is a web page of its own, where there is no tab to control or go back to. */
export const StandaloneContext = createContext(false);

export async function createEnvironment(host: PanelHost): Promise<Environment> {
  return { host, preferences: await Preferences.load(host), notices: new Notices() };
}

export function useEnvironment(): Environment {
  const environment = useContext(EnvironmentContext);
  if (!environment) throw new Error("This component must be rendered through mount().");
  return environment;
}
