import { gainOf, lastSize, type Trend, trendOf } from "../../../core/hunt/series.ts";
import { deref, getPrototypeOf, getterOf, quietly, root } from "../../base/intrinsics.ts";
import type { Sighting } from "../heap.ts";
import { List, unlisted, weakRef } from "../probe-toolkit.ts";
import { bytesOfBuffer } from "../shallow-size.ts";
import { trapLookups } from "../traps/add-trap.ts";
import { type Culprit, catchCulprit } from "../traps/culprit.ts";
import type { Undo } from "../wrapping.ts";
import { type Detector, type Growth, Recording, type Scan } from "./detector.ts";

interface Memory {
  readonly ref: WeakRef<object>;
  readonly series: Recording;
  culprit?: Culprit;
}

const memoryPrototype: object | undefined = root.WebAssembly?.Memory.prototype;
const bufferOfMemory = getterOf<object>(memoryPrototype, "buffer");

function bufferIn({ ref }: Memory): object | undefined {
  return quietly(() => bufferOfMemory(deref(ref)));
}

function trapGrowing(memory: Memory, value: object): Undo | null {
  return trapLookups(value, (boundary, key) => {
    if (key === "grow") memory.culprit = catchCulprit(boundary);
  });
}

/** WebAssembly memories, which none of the browser's totals includes. */
export class WasmMemories implements Detector {
  readonly #memories = new List<Memory>();

  /** Of all that live, at the last measurement. */
  get bytes(): number {
    return this.#memories.reduce((sum, { series }) => sum + lastSize(series), 0);
  }

  /** Views of a memory grow with it, and are no leak of their own. */
  owns(buffer: object | undefined): boolean {
    return buffer !== undefined && this.#memories.some((memory) => bufferIn(memory) === buffer);
  }

  seeObject({ value, bornIn }: Sighting, { cycle }: Scan): void {
    if (bornIn !== cycle || getPrototypeOf(value) !== memoryPrototype) return;
    const memory = unlisted({ ref: weakRef(value), series: new Recording() });
    this.#memories.push(memory);
    this.#record(memory, cycle);
  }

  measure({ cycle }: Scan): undefined {
    for (const memory of this.#memories) this.#record(memory, cycle);
  }

  trends(): List<Trend> {
    return this.#memories.map(({ series }) => trendOf(series));
  }

  setTraps(): List<Undo> {
    const undos = new List<Undo>();
    for (const memory of this.#memories) {
      const value = !memory.culprit && gainOf(memory.series) > 0 && deref(memory.ref);
      const undo = value && trapGrowing(memory, value);
      if (undo) undos.push(undo);
    }
    return undos;
  }

  growths(): List<Growth> {
    const growths = new List<Growth>();
    for (const { ref, series, culprit } of this.#memories) {
      const holder = trendOf(series) === "growing" && deref(ref);
      if (holder)
        growths.push({
          shape: "wasm",
          series,
          holder,
          gained: new List(),
          ownBytes: gainOf(series),
          isRoot: true,
          culprit,
          samples: new List(),
        });
    }
    return growths;
  }

  #record(memory: Memory, cycle: number): void {
    const buffer = bufferIn(memory);
    memory.series.record(cycle, buffer ? bytesOfBuffer(buffer) : 0);
  }
}
