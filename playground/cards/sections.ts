import type { Section } from "./card.ts";
import { elementMetadata } from "./classic/element-metadata.ts";
import { memoCache } from "./classic/memo-cache.ts";
import { readReceipts } from "./classic/read-messages.ts";
import { visitCounter } from "./classic/visit-counter.ts";
import { doubleLoad } from "./directives/double-load.ts";
import { leftoverEntry } from "./directives/leftover-entry.ts";
import { leftoverInterval } from "./directives/leftover-interval.ts";
import { leftoverListener } from "./directives/leftover-listener.ts";
import { leftoverObserver } from "./directives/leftover-observer.ts";
import { lifecycle } from "./directives/lifecycle.ts";
import { missingUnload } from "./directives/missing-unload.ts";
import { retainedElement } from "./directives/retained-element.ts";
import { throwingUnload } from "./directives/throwing-unload.ts";
import { captions } from "./heap/captions.ts";
import { failedSaves } from "./heap/failed-saves.ts";
import { recentSearches } from "./heap/recent-searches.ts";
import { recording } from "./heap/recording.ts";
import { transcript } from "./heap/transcript.ts";
import { waitingReports } from "./heap/waiting-reports.ts";
import { oddities } from "./oddities.ts";
import { breakpoint } from "./resources/breakpoint.ts";
import { fileHandles } from "./resources/file-handles.ts";
import { inboxPoll } from "./resources/inbox-poll.ts";
import { measuringBox } from "./resources/measuring-box.ts";
import { previews } from "./resources/previews.ts";
import { progressStyles } from "./resources/progress-styles.ts";
import { spellChecker } from "./resources/spell-checker.ts";
import { spinner } from "./resources/spinner.ts";
import { tabSync } from "./resources/tab-sync.ts";
import { timingMarks } from "./resources/timing-marks.ts";
import { wrongCapture } from "./resources/wrong-capture.ts";
import { componentMap } from "./shims/component-styles.ts";
import { pairProperty } from "./shims/dialog-layouts.ts";
import { hiddenLocker } from "./shims/editor-drafts.ts";
import { bucketMap } from "./shims/field-errors.ts";
import { parallelArrays } from "./shims/row-state.ts";
import { centralCache } from "./shims/widget-data.ts";
import { weakerMap } from "./weak/image-refs.ts";
import { weakArrayMap } from "./weak/merged-styles.ts";
import { weakerSet } from "./weak/open-views.ts";
import { hashSet } from "./weak/pending-requests.ts";

export const sections: Section[] = [
  {
    id: "classic",
    title: "Classic leaks",
    introduction: "A Map or a Set holds its keys for as long as it lives. Each twin uses the weak kind.",
    cards: [visitCounter, memoCache, readReceipts, elementMetadata],
  },
  {
    id: "resources",
    title: "Browser resources",
    introduction:
      "The browser keeps these for the page until the page lets go. No Map or array of the page's grows.",
    cards: [
      breakpoint,
      wrongCapture,
      inboxPoll,
      spinner,
      spellChecker,
      tabSync,
      previews,
      measuringBox,
      progressStyles,
      timingMarks,
      fileHandles,
    ],
  },
  {
    id: "heap",
    title: "Other growth",
    introduction:
      "Memory that grows outside any Map or Set, or not in every cycle, and a cache that only seems to leak.",
    cards: [transcript, recording, waitingReports, captions, failedSaves, recentSearches],
  },
  {
    id: "directives",
    title: "Directive faults",
    introduction:
      "A directive loads on an element and must undo its work when it unloads. Each twin's name starts with `tidy-`.",
    cards: [
      missingUnload,
      retainedElement,
      leftoverInterval,
      leftoverListener,
      leftoverObserver,
      leftoverEntry,
      doubleLoad,
      throwingUnload,
      lifecycle,
    ],
  },
  {
    id: "shims",
    title: "WeakMap shims",
    introduction:
      "No shim is truly weak, and each design leaks in its own way. To measure one, type its name into the audit of the Shims view.",
    cards: [parallelArrays, pairProperty, hiddenLocker, centralCache, bucketMap, componentMap],
  },
  {
    id: "composites",
    title: "Other collections",
    introduction: "What the language lacks, built from what it has.",
    cards: [weakerMap, weakerSet, weakArrayMap, hashSet],
  },
  {
    id: "oddities",
    title: "Native oddities",
    introduction: "Nothing leaks here. Run one, and open its collection in the Collections view.",
    cards: oddities,
  },
];
