import type { Frame } from "./positions.ts";

/** Consecutive frames of a stack. Those of a folded run are all libraries'. */
export interface FrameRun {
  frames: Frame[];
  folded: boolean;
}

/** The line itself stays in view, and so does the first frame of each library until the user's code is reached. */
function isTelling(frames: readonly Frame[], index: number): boolean {
  const frame = frames[index] as Frame;
  if (index === 0 || !frame.library) return true;
  const before = frames.slice(0, index);
  if (before.some(({ library }) => !library)) return false;
  const isCalledByUser = frames[index + 1]?.library === false;
  const isNewPackage = frame.package !== undefined && !before.some((each) => each.package === frame.package);
  return isCalledByUser || isNewPackage;
}

/** A stack in its true order, innermost first, with each run of two or more library frames folded. */
export function foldFrames(frames: readonly Frame[]): FrameRun[] {
  const runs: FrameRun[] = [];
  frames.forEach((frame, index) => {
    const folded = !isTelling(frames, index);
    const last = runs.at(-1);
    if (last?.folded === folded) last.frames.push(frame);
    else runs.push({ frames: [frame], folded });
  });
  return runs.map((run) => ({ ...run, folded: run.folded && run.frames.length > 1 }));
}

/** "12 frames in rxjs, zone.js" */
export function describeRun({ frames }: FrameRun): string {
  const packages = [...new Set(frames.flatMap((frame) => frame.package ?? []))];
  if (packages.length === 0) return `${frames.length} library frames`;
  return `${frames.length} frames in ${packages.slice(0, 3).join(", ")}${packages.length > 3 ? ", …" : ""}`;
}
