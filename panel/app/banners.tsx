import type { JSX } from "preact";
import { useContext } from "preact/hooks";
import type { CapName } from "../../core/protocol/wire.ts";
import { Banner } from "../components/banner.tsx";
import { Button } from "../components/button.tsx";
import { useStore } from "../store/use-store.ts";
import { describeCap, limitsShimSearch } from "./caps.ts";
import { pathOf } from "./context-picker.tsx";
import { StandaloneContext } from "./environment.ts";

const list = new Intl.ListFormat("en");

function LegacyModeBanner(): JSX.Element | null {
  const { site, page, context, host, notices, report } = useStore();
  const settings = site.value?.state === "tracked" ? site.value.settings : null;
  const origin = context.value?.origin;
  // A frame of another site has its own setting, which only its page can tell.
  const shown = page.value?.live.value ? page.value.state.value.page.hidden : [];
  const hidden = context.value?.type === "top" && settings?.hidden.length ? settings.hidden : shown;
  if (report.value || !origin || hidden.length === 0) return null;
  const turnOff = (): Promise<void> => notices.attempt(() => host.track(origin, { hidden: [] }));
  return (
    <Banner
      tone="warning"
      actions={
        <Button variant="text" title="Reloads the page" onClick={turnOff}>
          Turn off
        </Button>
      }
    >
      <strong>Legacy mode:</strong> native {list.format(hidden)} {hidden.length === 1 ? "is" : "are"} hidden
      from this page.
    </Banner>
  );
}

function CapsBanner({ caps }: { caps: readonly CapName[] }): JSX.Element | null {
  const described = caps.filter((name) => !limitsShimSearch(name)).map(describeCap);
  if (described.length === 0) return null;
  return (
    <Banner>
      <details class="caps">
        <summary>
          {described.length === 1 ? "Limit" : "Limits"} reached:{" "}
          {described.map(({ limit }) => limit).join(", ")}
        </summary>
        <ul>
          {described.map(({ limit, effect }) => (
            <li key={limit}>
              <strong>{limit}.</strong> {effect}
            </li>
          ))}
        </ul>
      </details>
    </Banner>
  );
}

/** Why what is shown is not what the page has now, if it is not. */
function StalenessBanner(): JSX.Element | null {
  const store = useStore();
  const { report, paused } = store;
  const isStandalone = useContext(StandaloneContext);
  const page = store.page.value;
  const trouble = store.watcher.value?.trouble.value;
  const action = (label: string, onClick: () => void): JSX.Element => (
    <Button variant="text" onClick={onClick}>
      {label}
    </Button>
  );
  if (!page) return null;
  if (report.value) {
    const { url, timeOrigin, now } = page.state.value.page;
    return (
      <Banner actions={!isStandalone && action("Close report", () => store.closeReport())}>
        <div class="ellipsis" title={`${url}\nSaved ${new Date(timeOrigin + now).toLocaleString()}`}>
          Report <strong>{report.value.fileName}</strong> {url && <span class="subtle">of {url}</span>}
        </div>
      </Banner>
    );
  }
  if (!page.live.value) {
    return (
      <Banner actions={action("Show the live page", () => store.pick(page.contextId))}>
        <div class="ellipsis">This page is gone. Preserve log kept {pathOf(page)} as it was last seen.</div>
      </Banner>
    );
  }
  if (paused.value) {
    const resume = (): void => {
      paused.value = false;
    };
    return (
      <Banner actions={action("Resume", resume)}>
        Updates are paused. The page is still being recorded.
      </Banner>
    );
  }
  if (trouble?.kind === "failed") {
    return <Banner tone="error">{trouble.message} This is the last good state; Keyhole keeps asking.</Banner>;
  }
  if (trouble?.kind === "silent") {
    return (
      <Banner tone="warning">
        The page is not answering: it may be busy or paused. This is its last state.
      </Banner>
    );
  }
  return null;
}

/** What holds for every tab. */
export function Banners(): JSX.Element {
  const { page } = useStore();
  return (
    <>
      <LegacyModeBanner />
      <StalenessBanner />
      <CapsBanner caps={page.value?.state.value.page.capsReached ?? []} />
    </>
  );
}
