import type { JSX } from "preact";
import type { AdapterStatus } from "../../core/protocol/directives.ts";
import { Banner } from "../components/banner.tsx";
import { EmptyState } from "../components/empty-state.tsx";
import { Sentence } from "../components/sentence.tsx";

interface AdaptersProps {
  adapters: readonly AdapterStatus[];
}

/** A line for each framework whose events are missing from the view. */
export function AdapterBanners({ adapters }: AdaptersProps): JSX.Element {
  return (
    <>
      {adapters
        .filter(({ state }) => state !== "watching")
        .map(({ framework, state, message }) => (
          <Banner key={framework} tone={state === "failed" ? "error" : "warning"}>
            <strong>
              {state === "failed" ? `Stopped watching ${framework}.` : `Cannot see ${framework}.`}
            </strong>{" "}
            <Sentence text={message ?? ""} />
          </Banner>
        ))}
    </>
  );
}

export function NoDirectives({ adapters, isLive }: AdaptersProps & { isLive: boolean }): JSX.Element {
  const watched = adapters.filter(({ state }) => state === "watching").map(({ framework }) => framework);
  if (!isLive) return <EmptyState title="No directives">This page had none when it was recorded.</EmptyState>;
  return (
    <EmptyState title="No directives yet">
      {watched.length > 0
        ? `Keyhole is watching ${new Intl.ListFormat("en").format(watched)}. `
        : "Keyhole watches React, Angular, Vue 3, Svelte 5, custom elements, Stimulus, Alpine, AngularJS and CornerJS. "}
      Use the page: each directive or component appears here as soon as it is defined or loaded.
    </EmptyState>
  );
}
