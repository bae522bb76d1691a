import type { Finding } from "../../core/findings/finding.ts";
import type { Shim, ShimUse } from "../../core/protocol/shims.ts";
import { DESIGNS, type DesignNotes, shimName } from "../../core/rules/shims/designs.ts";
import { faultsIn } from "../../core/rules/shims/shim-rules.ts";
import { type Position, positionOf, shortPosition } from "../../core/sources/positions.ts";
import type { InspectedPage } from "../store/inspected-page.ts";

export interface ShimRow {
  shim: Shim;
  name: string;
  design: DesignNotes;
  position: Position | null;
  /** Null where only its marks are seen, and not its maps. */
  instances: number | null;
  keys: number;
  suspected: number;
  findings: Finding[];
}

function total({ uses }: Shim, countOf: (use: ShimUse) => number): number {
  return uses.reduce((sum, use) => sum + countOf(use), 0);
}

export function shimRows(page: InspectedPage, findings: readonly Finding[]): ShimRow[] {
  return page.state.value.shims.shims.map((shim) => {
    const instances = total(shim, (use) => use.instances);
    const onlyMarks = instances === 0 && shim.uses.some(({ site }) => site === null);
    return {
      shim,
      name: shimName(shim),
      design: DESIGNS[shim.design],
      position: positionOf(page.traces.get(shim.definedStack, "create")?.frames[0]),
      instances: onlyMarks ? null : instances,
      keys: total(shim, (use) => use.keys),
      suspected: total(shim, faultsIn),
      findings: findings.filter(({ subject }) => subject.shim === shim.id),
    };
  });
}

export function searchText({ name, design, shim, position }: ShimRow): string {
  return [name, design.title, shim.name, shim.mark, shim.path, position && shortPosition(position)]
    .filter(Boolean)
    .join(" ");
}
