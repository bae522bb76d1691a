import "./messages.css";
import type { ComponentChildren, JSX } from "preact";
import { splitCode } from "../../core/report/phrases.ts";
import { type Position, shortPosition } from "../../core/sources/positions.ts";
import { PositionLink } from "./position-link.tsx";

/** Splits prose around what reads like `data.js:12`, leaving those at odd places. */
const POSITION = /((?<![^\s(])(?:\(index\)|[^\s()]+):\d+)/;

function withLinks(prose: string, positions: readonly Position[]): ComponentChildren {
  if (positions.length === 0) return prose;
  return prose.split(POSITION).map((part, index) => {
    const position = index % 2 === 1 && positions.find((each) => shortPosition(each) === part);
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
