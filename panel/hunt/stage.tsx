import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";

/** One screen of the hunt's dialog. Its main button takes the focus, so that Enter goes all the way. */
export function Stage({
  children,
  actions,
}: {
  children: ComponentChildren;
  actions: ComponentChildren;
}): JSX.Element {
  const stage = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => stage.current?.querySelector<HTMLElement>("[autofocus]")?.focus(), []);
  return (
    <div ref={stage} class="dialog-body">
      {children}
      <div class="button-row hunt-actions">{actions}</div>
    </div>
  );
}
