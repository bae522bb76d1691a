import type { JSX } from "preact";
import { Button } from "../components/button.tsx";
import { EmptyState } from "../components/empty-state.tsx";
import { useStore } from "../store/use-store.ts";
import { AccessRequest } from "./access-request.tsx";

function OptIn({ origin, isFrame }: { origin: string; isFrame: boolean }): JSX.Element {
  const { host, notices } = useStore();
  return (
    <EmptyState
      icon="keyhole"
      title={isFrame ? "This frame is not tracked" : "See what this site leaks"}
      actions={
        <Button variant="primary" onClick={() => notices.attempt(() => host.track(origin))}>
          {isFrame ? "Track this frame's site" : "Track this site"}
        </Button>
      }
    >
      <p>
        Keyhole shows a page's live Maps and Sets, its directives' loads and unloads, and the line of code
        behind each leak.
      </p>
      <p>
        Nothing runs on <code>{origin}</code> until you ask. Tracking reloads the page, so that Keyhole starts
        before its first script. What it sees stays on this computer.
      </p>
    </EmptyState>
  );
}

/** Says why there is no page to show, and what to do about it. */
export function NoPage(): JSX.Element {
  const store = useStore();
  const site = store.site.value;
  const context = store.context.value;
  const trouble = store.watcher.value?.trouble.value;
  const error = store.inspected.error.value;
  const reload = (
    <Button variant="primary" onClick={() => store.notices.attempt(() => store.host.reload())}>
      Reload the page
    </Button>
  );
  if (error) {
    return (
      <EmptyState icon="error" title="Keyhole cannot read this tab">
        <p>{error}</p>
        <p>Close DevTools and open it again.</p>
      </EmptyState>
    );
  }
  if (site?.state === "blocked") {
    return (
      <EmptyState icon="clear" title="Keyhole cannot enter this page">
        <p>{site.reason}</p>
        <p>You can still import a saved report here.</p>
      </EmptyState>
    );
  }
  if (context && !context.tracked) return <OptIn origin={context.origin} isFrame={context.type !== "top"} />;
  if (!context && site?.state === "untracked") return <OptIn origin={site.origin} isFrame={false} />;
  if (context?.accessWithheld) {
    const { origin } = context;
    return (
      <AccessRequest
        origin={origin}
        onAllow={() => store.notices.attempt(() => store.host.requestAccess(origin))}
      />
    );
  }
  switch (trouble?.kind) {
    case "absent":
      return (
        <EmptyState icon="reload" title="Reload to start tracking" actions={reload}>
          This site is tracked, but Keyhole is not running in this{" "}
          {context?.type === "top" ? "page" : context?.type}. It may have loaded before tracking began, or be
          one that runs no scripts.
        </EmptyState>
      );
    case "failed":
      return (
        <EmptyState icon="error" title="The page's answers cannot be used" actions={reload}>
          <p>{trouble.message}</p>
          <p>Keyhole keeps asking.</p>
        </EmptyState>
      );
    case "silent":
      return (
        <EmptyState icon="pause" title="The page is not answering">
          It may be busy, paused, or showing a dialog. Keyhole goes on when it does.
        </EmptyState>
      );
    default:
      return <EmptyState title="Connecting to the page…" />;
  }
}
