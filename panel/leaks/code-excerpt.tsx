import type { JSX } from "preact";
import type { SourceExcerpt } from "../../core/findings/finding.ts";
import { excerptLines } from "../../core/report/source-lines.ts";
import { PositionLink } from "../components/position-link.tsx";

function MarkedAt({ text, offset }: { text: string; offset: number }): JSX.Element {
  const [token = ""] = /^(?:[\w$]+|.)/u.exec(text.slice(offset)) ?? [];
  return (
    <>
      {text.slice(0, offset)}
      <mark>{token}</mark>
      {text.slice(offset + token.length)}
    </>
  );
}

export function CodeExcerpt({ excerpt }: { excerpt: SourceExcerpt }): JSX.Element {
  return (
    <figure class="excerpt">
      <figcaption>
        <PositionLink position={excerpt.at} />
      </figcaption>
      {excerptLines(excerpt).map(({ number, text, marked, offset }) => (
        <div key={number} class="excerpt-line code" aria-current={marked ? "location" : undefined}>
          <span class="subtle">{number}</span>
          <span>{offset === undefined ? text : <MarkedAt text={text} offset={offset} />}</span>
        </div>
      ))}
    </figure>
  );
}
