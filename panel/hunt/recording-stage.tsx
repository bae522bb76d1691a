import type { JSX } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import { type Recording, record } from "../../core/flows/recording.ts";
import { Button } from "../components/button.tsx";
import { useStore } from "../store/use-store.ts";
import { driveTab } from "./drive-tab.ts";
import { OmissionNotes } from "./review-stage.tsx";
import { Stage } from "./stage.tsx";
import { StepList } from "./step-list.tsx";

interface RecordingStageProps {
  /** What was recorded before a failure is handed over too. */
  onEnd(recording: Recording | null, failure?: unknown): void;
  onCancel(): void;
}

export function RecordingStage({ onEnd, onCancel }: RecordingStageProps): JSX.Element {
  const store = useStore();
  const [recording, setRecording] = useState<Recording | null>(null);
  const stop = useMemo(() => new AbortController(), []);

  useEffect(() => {
    let latest: Recording | null = null;
    let isShown = true;
    const onChange = (changed: Recording): void => {
      latest = changed;
      setRecording(changed);
    };
    driveTab(store, undefined, (tab) => record(tab, stop.signal, onChange)).then(
      () => isShown && onEnd(latest),
      (thrown) => isShown && onEnd(latest, thrown),
    );
    return () => {
      isShown = false;
      stop.abort();
    };
  }, []);

  const actions = (
    <>
      <Button onClick={onCancel}>Cancel</Button>
      <Button variant="primary" autofocus onClick={() => stop.abort()}>
        Stop recording
      </Button>
    </>
  );
  return (
    <Stage actions={actions}>
      <p class="hunt-instruction" role="status" data-turn={recording ? true : undefined}>
        {recording ? "Recording. Do the action once in the page, and end where you began." : "Starting…"}
      </p>
      {recording && <StepList flow={recording.flow} />}
      {recording && <OmissionNotes recording={recording} />}
    </Stage>
  );
}
