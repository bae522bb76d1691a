import type { JSX } from "preact";
import { partsOf, serializeFlow } from "../../core/flows/flow.ts";
import { OMISSION_NOTES, type Recording } from "../../core/flows/recording.ts";
import { Banner } from "../components/banner.tsx";
import { Button } from "../components/button.tsx";
import { download } from "../report/download.ts";
import { useStore } from "../store/use-store.ts";
import { Stage } from "./stage.tsx";
import { StepList } from "./step-list.tsx";

export function OmissionNotes({ recording }: { recording: Recording }): JSX.Element {
  return (
    <>
      {recording.omissions.map((omission) => (
        <Banner key={omission}>{OMISSION_NOTES[omission]}</Banner>
      ))}
    </>
  );
}

/** The panel replays in the page as it is, so a recording from elsewhere says where it starts. */
function StartNote({ startUrl }: { startUrl: string | undefined }): JSX.Element | null {
  const { inspected, notices } = useStore();
  const top = inspected.contexts.value.find(({ type }) => type === "top");
  const start = URL.parse(startUrl ?? "");
  if (!top || !start?.protocol.startsWith("http") || start.href === top.url) return null;
  const go = (): Promise<void> =>
    notices.attempt(() => top.evaluate(`void location.assign(${JSON.stringify(start.href)})`));
  return (
    <Banner
      actions={
        <Button variant="text" onClick={go}>
          Go there
        </Button>
      }
    >
      It was recorded at {start.href}, and will start on the page as it is now.
    </Banner>
  );
}

interface ReviewStageProps {
  recording: Recording;
  /** Why no hunt can start now. */
  notNow: string | null;
  onChange(recording: Recording): void;
  onStart(): void;
  onBack(): void;
}

export function ReviewStage({ recording, notNow, onChange, onStart, onBack }: ReviewStageProps): JSX.Element {
  const { flow } = recording;
  const { cycle, startUrl } = partsOf(flow);
  const isEmpty = cycle.length === 0 ? "No step was recorded" : null;
  const save = (): void =>
    download(`${flow.title.replace(/[^\p{L}\d]+/gu, "-").slice(0, 60)}.json`, serializeFlow(flow));
  const actions = (
    <>
      <Button onClick={onBack}>Back</Button>
      <Button
        disabledReason={isEmpty}
        title="As Chrome Recorder's JSON, which keyhole check --scenario runs"
        onClick={save}
      >
        Export steps
      </Button>
      <Button variant="primary" autofocus disabledReason={isEmpty ?? notNow} onClick={onStart}>
        Repeat and hunt
      </Button>
    </>
  );
  return (
    <Stage actions={actions}>
      {isEmpty ? (
        <p>{isEmpty}.</p>
      ) : (
        <StepList flow={flow} onChange={(changed) => onChange({ ...recording, flow: changed })} />
      )}
      <OmissionNotes recording={recording} />
      <StartNote startUrl={startUrl} />
      <Banner tone="warning">
        These steps will really be repeated in this tab, ten times or more. Whatever they send, save or delete
        happens each time.
      </Banner>
    </Stage>
  );
}
