import "./hunt.css";
import type { UserFlow } from "@puppeteer/replay";
import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import * as v from "valibot";
import { messageOf } from "../../core/error-message.ts";
import { code } from "../../core/findings/wording.ts";
import { checkFlowSize, parseFlow, readFlow } from "../../core/flows/read-flow.ts";
import type { Recording } from "../../core/flows/recording.ts";
import { Banner } from "../components/banner.tsx";
import { Dialog } from "../components/dialog.tsx";
import { Sentence } from "../components/sentence.tsx";
import { usePreference } from "../hooks/use-preference.ts";
import { useStore } from "../store/use-store.ts";
import { ChoiceStage } from "./choice-stage.tsx";
import { HuntRun, type HuntWay } from "./hunt-run.ts";
import { RecordingStage } from "./recording-stage.tsx";
import { ReviewStage } from "./review-stage.tsx";
import { RunningStage } from "./running-stage.tsx";

type Screen = "choice" | "recording" | "review";

async function flowIn(file: File): Promise<UserFlow> {
  checkFlowSize(file.size);
  return readFlow(new Uint8Array(await file.arrayBuffer()));
}

/**
 * Guides a hunt in the shown page, and hands its verdict to the Leaks tab. Closing it cancels the hunt. It stays
 * mounted while closed, so that the last recording is there for the hunt after a fix.
 */
export function HuntDialog(): JSX.Element | null {
  const store = useStore();
  const deepScan = usePreference("hunt.deepScan", v.boolean(), true);
  const [screen, setScreen] = useState<Screen>("choice");
  const [recording, setRecording] = useState<Recording | null>(null);
  const [run, setRun] = useState<HuntRun | null>(null);
  const [failure, setFailure] = useState<string | null>(null);

  const show = (next: Screen): void => {
    setFailure(null);
    setRun(null);
    setScreen(next);
  };
  const close = (): void => {
    store.huntOpen.value = false;
    show("choice");
  };
  const review = (next: Recording): void => {
    setRecording(next);
    show("review");
  };
  const open = async (name: string, read: () => Promise<UserFlow>): Promise<void> => {
    try {
      review({ flow: await read(), omissions: [] });
    } catch (thrown) {
      setFailure(`${name} was not opened. ${messageOf(thrown)}`);
    }
  };
  const start = (way: HuntWay): void => {
    setFailure(null);
    setRun(new HuntRun(store, way, deepScan.value));
  };
  const onRecorded = (recorded: Recording | null, thrown?: unknown): void => {
    if (recorded) review(recorded);
    else show("choice");
    if (thrown) setFailure(messageOf(thrown));
  };

  useEffect(
    () =>
      store.host.onRecordingOffered((json) => {
        store.huntOpen.value = true;
        void open("The recording", async () => parseFlow(json));
      }),
    [],
  );
  useEffect(() => {
    run?.finished.then(
      (hasVerdict) => hasVerdict && close(),
      (thrown) => {
        setFailure(messageOf(thrown));
        setRun(null);
      },
    );
    return () => run?.cancel();
  }, [run]);

  if (!store.huntOpen.value) return null;
  const notNow = store.page.value?.live.value ? null : "Waiting for a tracked page";
  const stage = (): JSX.Element => {
    if (run) return <RunningStage run={run} onCancel={close} />;
    if (screen === "recording") return <RecordingStage onEnd={onRecorded} onCancel={close} />;
    if (screen === "review" && recording) {
      return (
        <ReviewStage
          recording={recording}
          notNow={notNow}
          onChange={setRecording}
          onStart={() => start({ flow: recording.flow })}
          onBack={() => show("choice")}
        />
      );
    }
    return (
      <ChoiceStage
        deepScan={deepScan}
        notNow={notNow}
        onRecord={() => show("recording")}
        onImport={(file) => open(code(file.name), () => flowIn(file))}
        onReview={recording && (() => show("review"))}
        onStart={start}
        onCancel={close}
      />
    );
  };
  return (
    <Dialog title="Hunt for a leak" onClose={close}>
      {failure && (
        <Banner tone="error">
          <Sentence text={failure} />
        </Banner>
      )}
      {stage()}
    </Dialog>
  );
}
