import "./messages.css";
import type { JSX } from "preact";

/** Plain text in which backticks mark code. Nothing in it is ever read as markup. */
export function Sentence({ text }: { text: string }): JSX.Element {
  return (
    <span class="sentence">
      {text.split("`").map((part, index) => (index % 2 === 1 ? <code key={index}>{part}</code> : part))}
    </span>
  );
}
