import "./messages.css";
import type { ComponentChildren, JSX } from "preact";
import { useId, useLayoutEffect, useRef } from "preact/hooks";
import { useEscape } from "../hooks/use-escape.ts";
import { IconButton } from "./button.tsx";

interface DialogProps {
  title: string;
  /** Escape or the close button. The dialog is open for as long as it is rendered. */
  onClose(): void;
  children: ComponentChildren;
  /** Buttons along the bottom. One with `autofocus` takes the focus on opening. */
  actions?: ComponentChildren;
}

export function Dialog({ title, onClose, children, actions }: DialogProps): JSX.Element {
  const dialog = useRef<HTMLDialogElement>(null);
  const titleId = useId();
  useEscape(onClose);
  useLayoutEffect(() => {
    const element = dialog.current;
    element?.showModal();
    // Closing it, rather than just removing it, hands the focus back.
    return () => element?.close();
  }, []);
  return (
    <dialog ref={dialog} class="dialog" aria-labelledby={titleId}>
      <div class="dialog-title">
        <h2 id={titleId}>{title}</h2>
        <IconButton icon="close" label="Close" onClick={onClose} />
      </div>
      <div class="dialog-body">{children}</div>
      {actions && <div class="button-row">{actions}</div>}
    </dialog>
  );
}
