import type { JSX } from "preact";
import type { SiteSettings } from "../../core/host.ts";
import { Button } from "../components/button.tsx";
import { Dialog } from "../components/dialog.tsx";
import { Checkbox } from "../components/toolbar.tsx";
import { useStore } from "../store/use-store.ts";

interface SiteSettingsDialogProps {
  site: { origin: string; settings: SiteSettings };
  onClose(): void;
}

export function SiteSettingsDialog({
  site: { origin, settings },
  onClose,
}: SiteSettingsDialogProps): JSX.Element {
  const { host, notices } = useStore();
  const noWorkers = host.unavailable("workers");
  const apply = (change: () => Promise<void>): void => {
    onClose();
    void notices.attempt(change);
  };
  return (
    <Dialog
      title="Site settings"
      onClose={onClose}
      actions={<Button onClick={() => apply(() => host.untrack(origin))}>Stop tracking this site</Button>}
    >
      <p>
        Keyhole tracks <code>{origin}</code>. Each change here reloads the page.
      </p>
      <div>
        <Checkbox
          label="Track dedicated workers"
          checked={settings.workers}
          disabledReason={noWorkers}
          onChange={(workers) => apply(() => host.track(origin, { ...settings, workers }))}
        />
        <p class="subtle setting-note">
          {noWorkers ??
            "Workers appear in the context picker. This keeps the debugger attached while DevTools is open, and the browser says so in a bar."}
        </p>
      </div>
    </Dialog>
  );
}
