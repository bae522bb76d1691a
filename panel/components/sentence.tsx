import "./messages.css";
import type { ComponentChildren, JSX } from "preact";
import { splitCode } from "../../core/report/phrases.ts";
import { fileAndLine, type Position, shortPosition } from "../../core/sources/positions.ts";
import { PositionLink } from "./position-link.tsx";

/** Splits prose around what reads like `a/(b)/page.js:12` or `app.js:1:20 [generated]`, leaving those at odd places. */
const POSITION = /((?<![^\s(])(?:\(index\)|(?:[^\s()]|\([^\s()]*\)\/)+):\d+(?: \[generated\])?)/;

function withLinks(prose: string, positions: readonly Position[]): ComponentChildren {
  if (positions.length === 0) return prose;
  return prose.split(POSITION).map((part, index) => {
    // A saved report's sentences may give no column.
    const isNamed = (each: Position): boolean => shortPosition(each) === part || fileAndLine(each) === part;
    const position = index % 2 === 1 && positions.find(isNamed);
    return position ? <PositionLink key={index} position={position} /> : part;
  });
}

interface SentenceProps {
  text: string;
  /** Each of these that the text names becomes a link. */
  positions?: readonly Position[];
}

/** Plain text in which backticks mark code. Nothing in it is ever read as markup. */
export function Sentence({ text, positions = [] }: SentenceProps): JSX.Element {
  return (
    <span class="sentence">
      {splitCode(text).map((part, index) =>
        index % 2 === 1 ? <code key={index}>{part}</code> : withLinks(part, positions),
      )}
    </span>
  );
}
