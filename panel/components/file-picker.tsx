import type { JSX } from "preact";
import { useRef } from "preact/hooks";

interface FilePickerProps {
  onPick(file: File): void;
  /** The button that opens it. */
  children(open: () => void): JSX.Element;
}

/** Asks for one JSON file. */
export function FilePicker({ onPick, children }: FilePickerProps): JSX.Element {
  const input = useRef<HTMLInputElement>(null);
  const take = (element: HTMLInputElement): void => {
    const file = element.files?.[0];
    // Lets the same file be picked again.
    element.value = "";
    if (file) onPick(file);
  };
  return (
    <>
      {children(() => input.current?.click())}
      <input ref={input} type="file" accept=".json" hidden onChange={(event) => take(event.currentTarget)} />
    </>
  );
}
