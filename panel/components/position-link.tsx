import "./controls.css";
import type { JSX } from "preact";
import { type Position, shortPosition } from "../../core/sources/positions.ts";
import { useEnvironment } from "../app/environment.ts";

const GENERATED = "A line of compiled code. No source map gives the line of its source.";

interface PositionLinkProps {
  position: Position | null | undefined;
  /** Inside a table, whose rows are reached by the arrow keys, it is no tab stop. */
  inTable?: boolean;
}

/** `data.js:12`, which opens in Sources. */
export function PositionLink({ position, inTable }: PositionLinkProps): JSX.Element | null {
  const { host, notices } = useEnvironment();
  if (!position) return null;
  const { url, line, column } = position.original ?? position;
  const title = `${url}:${line}:${column}${position.generated ? `\n${GENERATED}` : ""}`;
  const unavailable = host.unavailable("openSource");
  if (unavailable) return <span title={`${title}\n${unavailable}`}>{shortPosition(position)}</span>;
  const open = (event: MouseEvent): void => {
    event.stopPropagation();
    void notices.attempt(() => host.openSource(position));
  };
  return (
    <button type="button" class="link" title={title} tabIndex={inTable ? -1 : undefined} onClick={open}>
      {shortPosition(position)}
    </button>
  );
}
