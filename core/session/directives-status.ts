import type { AdapterReport, AdapterStatus, Framework } from "../protocol/directives.ts";
import { MAX_TEXT_CHARACTERS } from "../protocol/wire.ts";

const WHY_UNSEEN: Partial<Record<Framework, (detail: string) => string>> = {
  CornerJS: () =>
    "window.directive was defined without an assignment, so directives registered before now are not seen.",
  "Custom elements": (name) => `<${name}> is not seen: its class is frozen, or its callbacks are getters.`,
  Stimulus: () => "Its controllers were registered in a way that cannot be seen, as in Stimulus 1.",
  Alpine: (version) =>
    version.startsWith("2") ? "Alpine 2 is not watched." : "Alpine.start() has not been called.",
  Vue: (version) =>
    version.startsWith("2") ? "Vue 2 is not watched." : "No component with state has been mounted.",
  AngularJS: () =>
    "It loaded unnoticed, as versions before 1.6 can when they follow jQuery or the load event.",
  Angular: () => "It keeps no Map of its views, as in Angular 13 and before. Leaks are still found.",
  Svelte: () =>
    "Only a development build of Svelte 5 shows its components. Leaks are still found, and name their .svelte file.",
};

export function wordStatus({ framework, state, detail }: AdapterReport): AdapterStatus {
  if (state === "watching") return { framework, state, message: null };
  const message =
    state === "failed"
      ? `The adapter turned itself off after an error: ${detail}`
      : (WHY_UNSEEN[framework]?.(detail) ?? "");
  return { framework, state, message: message.slice(0, MAX_TEXT_CHARACTERS) };
}
