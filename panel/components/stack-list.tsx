import "./stack-list.css";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { blameIn } from "../../core/findings/ownership.ts";
import { describeRun, type FrameRun, foldFrames } from "../../core/sources/frames.ts";
import type { Frame } from "../../core/sources/positions.ts";
import { PositionLink } from "./position-link.tsx";

function FrameLine({ frame, isLead }: { frame: Frame; isLead: boolean }): JSX.Element {
  return (
    <li class={isLead ? "lead" : frame.library ? "subtle" : undefined}>
      <code class="ellipsis">{frame.functionName || "(anonymous)"}</code>
      <span class="stack-place ellipsis">
        <PositionLink position={frame} />
        {frame.package && <span class="subtle"> {frame.package}</span>}
      </span>
    </li>
  );
}

function Run({ run, lead }: { run: FrameRun; lead: Frame | undefined }): JSX.Element {
  const [isUnfolded, setUnfolded] = useState(false);
  return (
    <>
      {run.folded && (
        <li>
          <button
            type="button"
            class="stack-fold"
            aria-expanded={isUnfolded}
            onClick={() => setUnfolded(!isUnfolded)}
          >
            <span class="twisty" />
            <span class="ellipsis">{describeRun(run)}</span>
          </button>
        </li>
      )}
      {(isUnfolded || !run.folded) &&
        run.frames.map((frame, index) => <FrameLine key={index} frame={frame} isLead={frame === lead} />)}
    </>
  );
}

/** A stack, innermost call first. Runs of library frames fold, and the frame that a person would change stands out. */
export function StackList({ frames }: { frames: readonly Frame[] | undefined }): JSX.Element {
  if (!frames) return <p class="subtle">Reading the source…</p>;
  if (frames.length === 0) return <p class="subtle">No stack was recorded.</p>;
  const lead = blameIn(frames)?.frame;
  return (
    <ol class="stack">
      {foldFrames(frames).map((run, index) => (
        <Run key={index} run={run} lead={lead} />
      ))}
    </ol>
  );
}
