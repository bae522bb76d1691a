import "./toolbar.css";
import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { formatCount } from "../../core/findings/wording.ts";
import { IconButton } from "./button.tsx";
import { clamp } from "./drag.ts";

interface PagerProps {
  /** What is paged, in the plural: "entries". */
  noun: string;
  offset: number;
  pageSize: number;
  total: number;
  onChange(offset: number): void;
}

/** Pages through a long list, or jumps to a typed position. It is absent while everything fits on one page. */
export function Pager({ noun, offset, pageSize, total, onChange }: PagerProps): JSX.Element | null {
  const input = useRef<HTMLInputElement>(null);
  const isNeeded = total > pageSize || offset > 0;
  // Not a controlled field: a render on each poll would undo the typing.
  const showOffset = (): void => {
    if (input.current) input.current.value = formatCount(offset + 1);
  };
  useLayoutEffect(showOffset, [offset, isNeeded]);
  if (!isNeeded) return null;

  const jump = (typed: string): void => {
    const position = Number.parseInt(typed.replace(/[\s,]/g, ""), 10);
    showOffset();
    if (!Number.isNaN(position)) onChange(clamp(position - 1, 0, total - 1));
  };
  const atStart = offset === 0 ? "this is the first page" : null;
  const atEnd = offset + pageSize >= total ? "this is the last page" : null;
  const lastOffset = Math.floor((total - 1) / pageSize) * pageSize;
  return (
    <div class="pager">
      <IconButton icon="first" label={`First ${noun}`} disabledReason={atStart} onClick={() => onChange(0)} />
      <IconButton
        icon="previous"
        label={`Previous ${noun}`}
        disabledReason={atStart}
        onClick={() => onChange(Math.max(0, offset - pageSize))}
      />
      <input
        ref={input}
        class="text-field"
        size={7}
        inputMode="numeric"
        aria-label={`Show ${noun} from`}
        onChange={(event) => jump(event.currentTarget.value)}
      />
      <span>
        –{formatCount(Math.min(total, offset + pageSize))} of {formatCount(total)}
      </span>
      <IconButton
        icon="next"
        label={`Next ${noun}`}
        disabledReason={atEnd}
        onClick={() => onChange(offset + pageSize)}
      />
      <IconButton
        icon="last"
        label={`Last ${noun}`}
        disabledReason={atEnd}
        onClick={() => onChange(lastOffset)}
      />
    </div>
  );
}
