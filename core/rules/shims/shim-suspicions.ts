import { code, formatCount, plural } from "../../findings/wording.ts";
import type { Shim, ShimUse } from "../../protocol/shims.ts";
import type { Suspicion } from "../rule.ts";
import { DESIGNS, markPattern, shimName } from "./designs.ts";

/* The words for each way in which a shim leaks. Whether to say them is for the rules. */

type Wording = Pick<Suspicion, "kind" | "evidence" | "remedy" | "count">;

function about(shim: Shim, use: ShimUse, name: string | null, wording: Wording): Suspicion {
  return {
    ...wording,
    name,
    fallbackName: shimName(shim),
    createdStack: shim.definedStack,
    grownStack: use.addStack,
    samples: use.samples,
    subject: { shim: shim.id, site: use.site ?? undefined },
    role: "holder",
  };
}

function nativeRemedy({ replaces }: Shim): string {
  return replaces ? `stop loading the shim, so that the native ${replaces} is used` : "use a native WeakMap";
}

/** "30 removed `<p>` elements", with the tag where the samples agree on it. */
function removedElements(count: number, samples: readonly string[]): string {
  const tags = new Set(samples.map((sample) => /^<([^\s>]+)/.exec(sample)?.[1]));
  const [tag] = tags;
  return plural(count, `removed ${tags.size === 1 && tag ? `${code(`<${tag}>`)} ` : ""}element`);
}

function keyStoreName(shim: Shim): string {
  return shim.field ? `${shimName(shim)}.${shim.field}`.replace(/^(.*)\.\1$/s, "$1") : shimName(shim);
}

function keyRemedy(shim: Shim): string {
  const isWeak = shim.replaces !== "Map" && shim.replaces !== "Set";
  return isWeak
    ? `Delete each key when it is done with, or ${nativeRemedy(shim)}.`
    : "Delete each key when it is done with, or use a native WeakMap.";
}

function whatItIs({ design, replaces }: Shim): string {
  if (design === "unknown") return `is a shim of unknown design in place of the native ${replaces}`;
  return `is where a ${replaces ?? "WeakMap"} shim holds its keys strongly`;
}

export function keptElements(shim: Shim, use: ShimUse): Suspicion {
  const removed = removedElements(use.detached, use.samples);
  const fate =
    shim.design === "unknown" ? `its keys include ${removed} still alive` : `it keeps ${removed} alive`;
  return about(shim, use, keyStoreName(shim), {
    kind: "shim-keys",
    evidence: `${whatItIs(shim)}: ${fate}`,
    remedy: keyRemedy(shim),
    count: use.detached,
  });
}

export function keptKeys(shim: Shim, use: ShimUse): Suspicion {
  return about(shim, use, keyStoreName(shim), {
    kind: "shim-keys",
    evidence: `${whatItIs(shim)}: it has grown to ${plural(use.keys, "key")}`,
    remedy: keyRemedy(shim),
    count: use.keys,
  });
}

export function orphanedValues(shim: Shim, use: ShimUse): Suspicion {
  const ofDead = `${plural(use.orphaned, "value")} whose key was garbage collected`;
  const ofRemoved = `the data of ${removedElements(use.detached, use.samples)}`;
  const kept = [use.detached > 0 && ofRemoved, use.orphaned > 0 && ofDead].filter(Boolean).join(", and ");
  return about(shim, use, shimName(shim), {
    kind: "shim-orphaned-values",
    evidence: `is a central cache that keeps ${kept}`,
    remedy:
      "Delete the entry before its key is dropped: remove elements through the library that stored their data. Or keep the data in a native WeakMap.",
    count: use.orphaned + use.detached,
  });
}

export function outlivingValues(shim: Shim, use: ShimUse): Suspicion {
  const [key] = use.samples;
  const keys = key !== undefined && new Set(use.samples).size === 1 ? code(key) : "keys that live on";
  const pattern = markPattern(shim.mark ?? "");
  const place = pattern === "…" ? DESIGNS[shim.design].title.toLowerCase() : code(pattern);
  const evidence =
    use.outliving > 0
      ? `is a shim that has left ${plural(use.outliving, "value")} of collected maps on ${keys}, in ${place}`
      : `is a shim that has piled ${formatCount(use.piled)} values on one key, in ${place}: one for each map, alive or not`;
  return about(shim, use, shimName(shim), {
    kind: "shim-outliving-values",
    evidence,
    remedy: `Share one map, delete its keys before dropping it, or ${nativeRemedy(shim)}.`,
    count: use.outliving || use.piled,
  });
}
