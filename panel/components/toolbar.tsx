import "./toolbar.css";
import type { Signal } from "@preact/signals";
import type { ComponentChildren, JSX } from "preact";

export function Toolbar({ label, children }: { label: string; children: ComponentChildren }): JSX.Element {
  return (
    <div class="toolbar" role="toolbar" aria-label={label}>
      {children}
    </div>
  );
}

export function ToolbarDivider(): JSX.Element {
  return <span class="toolbar-divider" />;
}

/** Pushes what follows to the far end. */
export function ToolbarSpacer(): JSX.Element {
  return <span class="toolbar-spacer" />;
}

interface CheckboxProps {
  label: string;
  checked: boolean;
  onChange(checked: boolean): void;
  title?: string;
  disabledReason?: string | null;
}

export function Checkbox({ label, checked, onChange, title, disabledReason }: CheckboxProps): JSX.Element {
  return (
    <label class="checkbox" title={disabledReason ?? title}>
      <input
        type="checkbox"
        checked={checked}
        disabled={Boolean(disabledReason)}
        onChange={(event) => onChange(event.currentTarget.checked)}
      />
      {label}
    </label>
  );
}

interface ChipsProps<Option extends string> {
  label: string;
  options: readonly Option[];
  /** Empty means all. */
  chosen: Signal<Option[]>;
}

/** Filter chips as in the Network panel: a click picks one, and Ctrl, Cmd or Shift adds it. */
export function Chips<Option extends string>({ label, options, chosen }: ChipsProps<Option>): JSX.Element {
  const current = chosen.value;
  const choose = (option: Option, event: MouseEvent): void => {
    const others = current.filter((each) => each !== option);
    const isOn = others.length < current.length;
    if (event.ctrlKey || event.metaKey || event.shiftKey) chosen.value = isOn ? others : [...others, option];
    else chosen.value = isOn && others.length === 0 ? [] : [option];
  };
  const chooseAll = (): void => {
    chosen.value = [];
  };
  return (
    <fieldset class="chips" aria-label={label}>
      <button type="button" aria-pressed={current.length === 0} onClick={chooseAll}>
        All
      </button>
      {options.map((option) => (
        <button
          key={option}
          type="button"
          aria-pressed={current.includes(option)}
          onClick={(event) => choose(option, event)}
        >
          {option}
        </button>
      ))}
    </fieldset>
  );
}

/** The line of totals under a view. */
export function StatusBar({ children }: { children: ComponentChildren }): JSX.Element {
  return <div class="status-bar">{children}</div>;
}
