import type { Signal } from "@preact/signals";
import type { JSX } from "preact";
import { Checkbox } from "../components/toolbar.tsx";
import { useStore } from "../store/use-store.ts";

export const REPEAT_CHOICES = [3, 4, 5, 7, 10] as const;

interface HuntFormProps {
  context: string;
  repeats: Signal<number>;
  deepScan: Signal<boolean>;
}

export function HuntForm({ context, repeats, deepScan }: HuntFormProps): JSX.Element {
  const unavailable = useStore().host.unavailable("deepScan");
  return (
    <>
      <p>
        Choose an action that ends where it began, such as opening and closing a dialog. You repeat it in the
        page, and Keyhole confirms what grows every time.
      </p>
      <p class="subtle">Hunting in: {context}</p>
      <label class="hunt-field">
        Repeats
        <select
          class="text-field"
          value={repeats.value}
          onChange={(event) => {
            repeats.value = Number(event.currentTarget.value);
          }}
        >
          {REPEAT_CHOICES.map((choice) => (
            <option key={choice} value={choice}>
              {choice}
            </option>
          ))}
        </select>
      </label>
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
            "Also finds arrays, plain objects, listeners and closures. The browser shows a debugging notice while Keyhole measures."}
        </p>
      </div>
    </>
  );
}
