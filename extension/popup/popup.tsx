import "./popup.css";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import browser from "webextension-polyfill";
import { messageOf } from "../../core/error-message.ts";
import type { SiteSettings } from "../../core/host.ts";
import { Badge } from "../../panel/components/badge.tsx";
import { Button } from "../../panel/components/button.tsx";
import { BROWSER } from "../browser-name.ts";
import { ask } from "../messaging.ts";
import { requestAccess } from "../sites/access.ts";
import { webOrigin, whyBlocked } from "../sites/origins.ts";
import { siteOf } from "../sites/scope.ts";
import type { Sites } from "../sites/site-store.ts";

interface ThisSiteProps {
  origin: string;
  isTracked: boolean;
  onToggle(): void;
}

function ThisSite({ origin, isTracked, onToggle }: ThisSiteProps): JSX.Element {
  return (
    <>
      <p class="popup-row">
        <strong class="ellipsis" title={origin}>
          {origin}
        </strong>
        <Badge tone={isTracked ? "success" : undefined}>{isTracked ? "Tracked" : "Not tracked"}</Badge>
      </p>
      <p class="subtle">
        {isTracked
          ? "Open DevTools and choose the Keyhole tab to see what this page holds."
          : "Keyhole runs no code on a site until you track it. Tracking reloads the page."}
      </p>
      <Button variant={isTracked ? "outlined" : "primary"} onClick={onToggle}>
        {isTracked ? "Stop tracking and reload" : "Track this site"}
      </Button>
    </>
  );
}

interface SiteRowProps {
  origin: string;
  settings: SiteSettings;
  onRemove(): void;
}

function SiteRow({ origin, settings, onRemove }: SiteRowProps): JSX.Element {
  return (
    <li class="popup-row">
      <span class="ellipsis" title={origin}>
        {origin}
      </span>
      {settings.hidden.length > 0 && <Badge tone="warning">Legacy mode</Badge>}
      {settings.workers && <Badge>Workers</Badge>}
      <Button variant="text" onClick={onRemove}>
        Remove<span class="visually-hidden"> {origin}</span>
      </Button>
    </li>
  );
}

interface PopupProps {
  sites: Sites;
  tabId: number | undefined;
  /** Empty for a page that extensions may not see. */
  url: string;
}

export function Popup({ sites, tabId, url }: PopupProps): JSX.Element {
  const [error, setError] = useState<string | null>(null);
  const attempt = (change: Promise<void>): void =>
    void change.then(
      () => setError(null),
      (thrown) => setError(messageOf(thrown)),
    );
  const blocked = whyBlocked(url, BROWSER);
  const origin = siteOf(webOrigin(url) ?? "");
  const toggle = async (): Promise<void> => {
    await (sites.has(origin)
      ? ask("untrack", origin)
      : requestAccess(origin).then(() => ask("track", origin)));
    if (tabId !== undefined) await browser.tabs.reload(tabId);
  };

  return (
    <main class="popup">
      <section>
        <h1>Keyhole</h1>
        {blocked ? (
          <p class="subtle">{blocked}</p>
        ) : (
          <ThisSite origin={origin} isTracked={sites.has(origin)} onToggle={() => attempt(toggle())} />
        )}
        {error && (
          <p role="alert" class="error-text">
            {error}
          </p>
        )}
      </section>
      <section>
        <h2>Tracked sites</h2>
        {sites.size === 0 ? (
          <p class="subtle">None yet.</p>
        ) : (
          <ul>
            {[...sites].map(([site, settings]) => (
              <SiteRow
                key={site}
                origin={site}
                settings={settings}
                onRemove={() => attempt(ask("untrack", site))}
              />
            ))}
          </ul>
        )}
      </section>
    </main>
  );
}
