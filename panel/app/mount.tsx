import "./theme.css";
import { type ComponentChildren, render } from "preact";
import { Toast } from "../components/toast.tsx";
import { type Environment, EnvironmentContext } from "./environment.ts";

/** Renders one of Keyhole's DevTools pages, in DevTools' theme. */
export function mount(environment: Environment, content: ComponentChildren): void {
  const { host } = environment;
  const applyTheme = (): void => {
    document.documentElement.dataset.theme = host.theme();
  };
  applyTheme();
  host.onThemeChanged(applyTheme);
  render(
    <EnvironmentContext.Provider value={environment}>
      {content}
      <Toast />
    </EnvironmentContext.Provider>,
    document.body,
  );
}
