import "../../panel/app/theme.css";
import { type JSX, render } from "preact";
import { useState } from "preact/hooks";
import browser from "webextension-polyfill";
import { messageOf } from "../../core/error-message.ts";
import { AccessRequest } from "../../panel/app/access-request.tsx";
import { requestAccess } from "../sites/access.ts";
import { followSystemTheme } from "../system-theme.ts";

const query = new URLSearchParams(location.search);
const origin = query.get("origin") ?? "";

async function allow(): Promise<void> {
  await requestAccess(origin);
  await browser.tabs.reload(Number(query.get("tab")));
  const own = await browser.tabs.getCurrent();
  if (own?.id !== undefined) await browser.tabs.remove(own.id);
}

function AccessPage(): JSX.Element {
  const [error, setError] = useState<string | null>(null);
  return (
    <main class="fill">
      <AccessRequest origin={origin} onAllow={() => allow().catch((thrown) => setError(messageOf(thrown)))}>
        {error && (
          <p role="alert" class="error-text">
            {error}
          </p>
        )}
      </AccessRequest>
    </main>
  );
}

followSystemTheme();
render(<AccessPage />, document.body);
