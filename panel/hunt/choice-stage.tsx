import type { Signal } from "@preact/signals";
import type { ComponentChildren, JSX } from "preact";
import * as v from "valibot";
import { DEFAULT_MAX_LINKS } from "../../core/flows/link-choice.ts";
import { Button } from "../components/button.tsx";
import { FilePicker } from "../components/file-picker.tsx";
import { Checkbox } from "../components/toolbar.tsx";
import { usePreference } from "../hooks/use-preference.ts";
import { useStore } from "../store/use-store.ts";
import type { HuntWay } from "./hunt-run.ts";
import { Stage } from "./stage.tsx";

const REPEAT_CHOICES = [3, 4, 5, 7, 10] as const;
const DEFAULT_REPEATS = 4;

function Way({
  title,
  about,
  children,
}: {
  title: string;
  about: string;
  children: ComponentChildren;
}): JSX.Element {
  return (
    <div class="hunt-way">
      <p>
        <strong>{title}</strong> <span class="subtle">{about}</span>
      </p>
      <div class="button-row">{children}</div>
    </div>
  );
}

function RepeatsField({ repeats }: { repeats: Signal<number> }): JSX.Element {
  const choose = (count: string): void => {
    repeats.value = Number(count);
  };
  return (
    <select
      class="text-field"
      aria-label="Repeats"
      value={repeats.value}
      onChange={(event) => choose(event.currentTarget.value)}
    >
      {REPEAT_CHOICES.map((choice) => (
        <option key={choice} value={choice}>
          {choice} repeats
        </option>
      ))}
    </select>
  );
}

function DeepScanOption({ deepScan }: { deepScan: Signal<boolean> }): JSX.Element {
  const unavailable = useStore().host.unavailable("deepScan");
  return (
    <div class="hunt-option">
      <Checkbox
        label="Deep scan"
        checked={deepScan.value && unavailable === null}
        disabledReason={unavailable}
        onChange={(checked) => {
          deepScan.value = checked;
        }}
      />
      <p class="subtle">
        {unavailable ??
          "Also finds arrays, plain objects and closures. The browser shows a debugging notice, and objects in the Console can no longer be expanded."}
      </p>
    </div>
  );
}

interface ChoiceStageProps {
  deepScan: Signal<boolean>;
  /** Why no hunt can start now. */
  notNow: string | null;
  onRecord(): void;
  onImport(file: File): void;
  /** Null where there is no recording to go back to. */
  onReview: (() => void) | null;
  onStart(way: HuntWay): void;
  onCancel(): void;
}

export function ChoiceStage(props: ChoiceStageProps): JSX.Element {
  const { deepScan, notNow, onRecord, onImport, onReview, onStart, onCancel } = props;
  const { host, page } = useStore();
  const repeats = usePreference<number>("hunt.repeats", v.picklist(REPEAT_CHOICES), DEFAULT_REPEATS);
  const noReplay = host.unavailable("replay");
  const actions = (
    <>
      <span class="subtle ellipsis">Hunting in: {page.value?.label ?? "no page yet"}</span>
      <Button onClick={onCancel}>Cancel</Button>
    </>
  );
  return (
    <Stage actions={actions}>
      <p>
        A hunt repeats an action that ends where it began, such as opening and closing a dialog, and confirms
        what grows every time.
      </p>
      <Way title="Do it once." about={noReplay ?? "Keyhole records the action and repeats it."}>
        {onReview && <Button onClick={onReview}>Last steps</Button>}
        <FilePicker onPick={onImport}>
          {(open) => (
            <Button disabledReason={noReplay} title="Chrome Recorder's JSON" onClick={open}>
              Import…
            </Button>
          )}
        </FilePicker>
        <Button
          variant={noReplay ? "outlined" : "primary"}
          autofocus={!noReplay}
          disabledReason={noReplay ?? notNow}
          onClick={onRecord}
        >
          Record
        </Button>
      </Way>
      <Way
        title="No action in mind?"
        about={`Keyhole really clicks up to ${DEFAULT_MAX_LINKS} of the page's links, many times each, and goes back. It skips those that look like signing out or deleting.`}
      >
        <Button disabledReason={noReplay ?? notNow} onClick={() => onStart({ links: true })}>
          Explore links
        </Button>
      </Way>
      <Way title="By hand." about="You repeat the action.">
        <RepeatsField repeats={repeats} />
        <Button
          variant={noReplay ? "primary" : "outlined"}
          autofocus={!!noReplay}
          disabledReason={notNow}
          onClick={() => onStart({ repeats: repeats.value })}
        >
          Start
        </Button>
      </Way>
      <DeepScanOption deepScan={deepScan} />
    </Stage>
  );
}
