import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { NATIVE_KINDS, type NativeKind } from "../../core/protocol/wire.ts";
import { Button } from "../components/button.tsx";
import { Dialog } from "../components/dialog.tsx";
import { Checkbox } from "../components/toolbar.tsx";
import { useStore } from "../store/use-store.ts";

interface LegacyModeDialogProps {
  origin: string;
  hidden: readonly NativeKind[];
  onClose(): void;
}

/** What most polyfills stand in for, and the least likely to break a site without one. */
const SUGGESTED: readonly NativeKind[] = ["WeakMap"];

export function LegacyModeDialog({ origin, hidden, onClose }: LegacyModeDialogProps): JSX.Element {
  const { host, notices } = useStore();
  const isOn = hidden.length > 0;
  const [chosen, setChosen] = useState(isOn ? hidden : SUGGESTED);
  const apply = (kinds: readonly NativeKind[]): void => {
    onClose();
    void notices.attempt(() => host.track(origin, { hidden: [...kinds] }));
  };
  const choose = (kind: NativeKind, checked: boolean): void =>
    setChosen(NATIVE_KINDS.filter((each) => (each === kind ? checked : chosen.includes(each))));
  return (
    <Dialog
      title="Legacy mode"
      onClose={onClose}
      actions={
        <>
          <Button onClick={isOn ? () => apply([]) : onClose}>
            {isOn ? "Turn off and reload" : "Cancel"}
          </Button>
          <Button
            variant="primary"
            autofocus
            disabledReason={chosen.length === 0 ? "Pick a collection to hide" : null}
            onClick={() => apply(chosen)}
          >
            Hide and reload
          </Button>
        </>
      }
    >
      <p>
        Hides native collections from <code>{origin}</code>, so that its polyfills install as they would in an
        old browser. A page without a polyfill for one of them may break.
      </p>
      <fieldset class="legacy-kinds">
        <legend>Hide</legend>
        {NATIVE_KINDS.map((kind) => (
          <Checkbox
            key={kind}
            label={kind}
            checked={chosen.includes(kind)}
            onChange={(on) => choose(kind, on)}
          />
        ))}
      </fieldset>
      <p class="subtle">It stays on for this site, also with DevTools closed, until you turn it off.</p>
    </Dialog>
  );
}
