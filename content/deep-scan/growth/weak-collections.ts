import { gainOf, isSteady, trendOf } from "../../../core/hunt/series.ts";
import { deref, isObject } from "../../base/intrinsics.ts";
import type { Sighting } from "../heap.ts";
import type { Work } from "../hidden-slots.ts";
import { passesLimit } from "../limits.ts";
import { derefAll, List, textOf, unlisted, weakRef } from "../probe-toolkit.ts";
import { isWeak } from "../reflection.ts";
import { bytesOfSlot } from "../shallow-size.ts";
import { type Detector, type Growth, Recording, type Scan } from "./detector.ts";

interface WeakCollection {
  readonly ref: WeakRef<object>;
  readonly kind: "WeakMap" | "WeakSet";
  readonly series: Recording;
}

/** WeakMaps and WeakSets whose living keys multiply. Only the debugger can count those. */
export class WeakCollections implements Detector {
  #collections = new List<WeakCollection>();

  seeObject({ value, kind }: Sighting, { cycle }: Scan): void {
    if (cycle > 0 || !isWeak(kind) || passesLimit("weakCollections", this.#collections.length + 1)) return;
    this.#collections.push(unlisted({ ref: weakRef(value), kind, series: new Recording() }));
  }

  *endSurvey(scan: Scan): Work {
    if (scan.cycle === 0) yield* this.measure(scan);
  }

  *measure({ cycle, opener }: Scan): Work {
    yield* opener.open(this.toOpen());
    this.#collections = this.#collections.filter(({ ref, series }) => {
      const value = deref(ref);
      const entries = value && opener.internalsOf(value)?.entries;
      return entries && series.record(cycle, entries.length) && (cycle === 0 || isSteady(series));
    });
  }

  toOpen(): List<object> {
    return derefAll(this.#collections.map(({ ref }) => ref));
  }

  growths({ heap, opener }: Scan): List<Growth> {
    const growing = this.#collections.filter(({ series }) => trendOf(series) === "growing");

    const growths = new List<Growth>();
    for (const { ref, kind, series } of growing) {
      const holder = deref(ref);
      const entries = holder && opener.internalsOf(holder)?.entries;
      if (!entries) continue;
      const gained = new List<object>();
      for (let index = 0; index < entries.length; index++) {
        const key = entries[index]?.key ?? entries[index]?.value;
        if (isObject(key) && !heap.isOld(key)) gained.push(key);
      }
      growths.push({
        shape: kind,
        series,
        holder,
        gained,
        witnesses: gained,
        ownBytes: gainOf(series) * bytesOfSlot(kind, entries.length),
        isRoot: false,
        samples: gained.slice(-3).map((key) => textOf(key)),
      });
    }
    return growths;
  }
}
