import type { ComponentChildren, JSX } from "preact";
import { useState } from "preact/hooks";

interface FoldProps {
  title: string;
  startsOpen?: boolean;
  children: ComponentChildren;
}

export function Fold({ title, startsOpen = false, children }: FoldProps): JSX.Element {
  const [isOpen, setOpen] = useState(startsOpen);
  return (
    <div>
      <button type="button" class="fold" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
        <span class="twisty" />
        {title}
      </button>
      {isOpen && <div class="fold-body">{children}</div>}
    </div>
  );
}
