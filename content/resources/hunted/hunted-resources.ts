import { listFrom } from "../../base/containers.ts";
import { quietly } from "../../base/intrinsics.ts";
import { endlessAnimations } from "./animations.ts";
import { appendedText } from "./appended-text.ts";
import { watchDependentSignals } from "./dependent-signals.ts";
import { finalizationCells } from "./finalization-cells.ts";
import { frames } from "./frames.ts";
import { watchHandlerProperties } from "./handler-properties.ts";
import { endlessSounds, peerConnections } from "./media.ts";
import { nodes } from "./nodes.ts";
import { watchObserverCallbacks } from "./observer-callbacks.ts";
import { performanceEntries } from "./performance-entries.ts";
import { fonts, highlightRanges } from "./set-members.ts";
import { styleRules } from "./style-rules.ts";
import { adoptedSheets } from "./style-sheets.ts";
import { webglContexts } from "./webgl-contexts.ts";

/** What is too costly to watch all the time, or grows on every page that is in use. A worker lacks some of them. */
export function watchHuntedResources(): void {
  for (const { watch } of listFrom([
    appendedText,
    nodes,
    frames,
    styleRules,
    adoptedSheets,
    fonts,
    highlightRanges,
    endlessAnimations,
    peerConnections,
    endlessSounds,
    webglContexts,
    finalizationCells,
    performanceEntries,
  ])) {
    quietly(() => watch?.());
  }
  quietly(watchHandlerProperties);
  quietly(watchDependentSignals);
  quietly(watchObserverCallbacks);
}
