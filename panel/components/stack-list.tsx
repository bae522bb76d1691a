import "./stack-list.css";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { plural } from "../../core/findings/wording.ts";
import type { Frame } from "../../core/sources/positions.ts";
import { Button } from "./button.tsx";
import { PositionLink } from "./position-link.tsx";

/** A stack that leads with the user's own frames. Library frames are folded, and unfold in call order. */
export function StackList({ frames }: { frames: readonly Frame[] | undefined }): JSX.Element {
  const [isUnfolded, setUnfolded] = useState(false);
  if (!frames) return <p class="subtle">Reading the source…</p>;
  if (frames.length === 0) return <p class="subtle">No stack was recorded.</p>;
  const own = frames.filter(({ library }) => !library);
  const foldable = own.length > 0 ? frames.length - own.length : 0;
  const shown = foldable > 0 && !isUnfolded ? own : frames;
  return (
    <div class="stack">
      <ol>
        {shown.map((frame, index) => (
          <li key={index} class={frame.library && foldable > 0 ? "subtle" : undefined}>
            <code class="ellipsis">{frame.functionName || "(anonymous)"}</code>
            <PositionLink position={frame} />
          </li>
        ))}
      </ol>
      {foldable > 0 && (
        <Button variant="link" onClick={() => setUnfolded(!isUnfolded)}>
          {isUnfolded ? "Hide" : "Show"} {plural(foldable, "library frame")}
        </Button>
      )}
    </div>
  );
}
