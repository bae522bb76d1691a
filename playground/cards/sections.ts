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
import { oddities } from "./oddities.ts";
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
