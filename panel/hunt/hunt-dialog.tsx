import "./hunt.css";
import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import * as v from "valibot";
import { messageOf } from "../../core/error-message.ts";
import { Banner } from "../components/banner.tsx";
import { Button } from "../components/button.tsx";
import { Dialog } from "../components/dialog.tsx";
import { usePreference } from "../hooks/use-preference.ts";
import type { InspectedPage } from "../store/inspected-page.ts";
import { useStore } from "../store/use-store.ts";
import { GuidedHunt } from "./guided-hunt.ts";
import { HuntForm, REPEAT_CHOICES } from "./hunt-form.tsx";
import { HuntSteps, isUsersTurn } from "./hunt-steps.tsx";

const DEFAULT_REPEATS = 4;

/** Guides a hunt in the shown page, and hands its verdict to the Leaks tab. Closing it cancels the hunt. */
export function HuntDialog(): JSX.Element {
  const store = useStore();
  const repeats = usePreference<number>("hunt.repeats", v.picklist(REPEAT_CHOICES), DEFAULT_REPEATS);
  const deepScan = usePreference("hunt.deepScan", v.boolean(), true);
  const [running, setRunning] = useState<{ hunt: GuidedHunt; page: InspectedPage } | null>(null);
  const [failure, setFailure] = useState<string | null>(null);
  const close = (): void => {
    store.huntOpen.value = false;
  };

  useEffect(() => {
    if (!running) return;
    const { hunt, page } = running;
    const resumePolling = store.holdPolling();
    hunt.result.then(
      (result) => {
        if (!result) return;
        store.showHuntResult(page, result);
        close();
      },
      (thrown) => {
        setFailure(messageOf(thrown));
        setRunning(null);
      },
    );
    return () => {
      hunt.cancel();
      resumePolling();
    };
  }, [running]);

  const page = store.page.value;
  const live = page?.live.value;
  const progress = running?.hunt.progress.value ?? null;
  const advance = (): void => {
    setFailure(null);
    if (running) running.hunt.actionDone();
    else if (page && live) {
      const choices = { repeats: repeats.value, deepScan: deepScan.value };
      setRunning({ page, hunt: new GuidedHunt(live, store.host, choices) });
    }
  };
  const notNow = running
    ? !isUsersTurn(progress) && "Keyhole is measuring"
    : !live && "Waiting for a tracked page";

  // One button starts the hunt and ends each action, so that the focus stays put and Enter goes all the way.
  const actions = (
    <>
      <Button onClick={close}>Cancel</Button>
      <Button variant="primary" autofocus disabledReason={notNow || null} onClick={advance}>
        {running ? "Done" : "Start"}
      </Button>
    </>
  );
  return (
    <Dialog title="Hunt for a leak" onClose={close} actions={actions}>
      {failure && <Banner tone="error">{failure}</Banner>}
      {running ? (
        <HuntSteps progress={progress} />
      ) : (
        <HuntForm context={page?.label ?? "no page yet"} repeats={repeats} deepScan={deepScan} />
      )}
      {progress?.notes.map((note) => (
        <Banner key={note} tone="warning">
          {note}
        </Banner>
      ))}
    </Dialog>
  );
}
