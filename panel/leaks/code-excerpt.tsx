import type { JSX } from "preact";
import type { SourceExcerpt } from "../../core/findings/finding.ts";
import { excerptLines } from "../../core/report/source-lines.ts";
import { PositionLink } from "../components/position-link.tsx";

export function CodeExcerpt({ excerpt }: { excerpt: SourceExcerpt }): JSX.Element {
  return (
    <figure class="excerpt">
      <figcaption>
        <PositionLink position={excerpt.at} />
      </figcaption>
      {excerptLines(excerpt).map(({ number, text, marked }) => (
        <div key={number} class="excerpt-line code" aria-current={marked ? "location" : undefined}>
          <span class="subtle">{number}</span>
          <span>{text}</span>
        </div>
      ))}
    </figure>
  );
}
