import type { JSX } from "preact";
import type { Retainer } from "../../core/findings/finding.ts";
import { PositionLink } from "../components/position-link.tsx";
import { Sentence } from "../components/sentence.tsx";

/** From the root down: each step keeps the next one alive. */
export function RetainerChain({ retainers }: { retainers: readonly Retainer[] }): JSX.Element {
  return (
    <ol class="retainers" aria-label="Retainers">
      {retainers.map(({ label, note, position }, depth) => (
        <li key={depth} style={{ "--depth": depth }}>
          <code>{label}</code>{" "}
          <span class="subtle">
            <Sentence text={note} />
          </span>{" "}
          <PositionLink position={position} />
        </li>
      ))}
    </ol>
  );
}
