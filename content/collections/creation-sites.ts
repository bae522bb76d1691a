import type { CollectionKind } from "../../core/protocol/collections.ts";
import type { Weighted } from "../base/budget.ts";
import { isAtCap } from "../base/caps.ts";
import { SafeMap } from "../base/containers.ts";
import { copyText, firstLine, internStack } from "../base/stacks.ts";

/** One line of code that makes collections. */
export interface CreationSite {
  readonly id: number;
  readonly kind: CollectionKind;
  readonly className: string | null;
  readonly stack: number | null;
  readonly adopted: boolean;
  /** How many of its collections have been recorded. */
  recorded: number;
  /** The last stack seen adding to any of them. */
  addStack: number | null;
  /** The record of the newest one. */
  latest: Weighted | undefined;
}

const sites = new SafeMap<string, CreationSite>();

function keyOf(kind: CollectionKind, className: string | null, stack: string, adopted: boolean): string {
  return `${kind} ${className} ${adopted} ${firstLine(stack)}`;
}

/** The site of the line where `stack` starts, if it has one yet. */
export function knownSite(
  kind: CollectionKind,
  className: string | null,
  stack: string,
): CreationSite | undefined {
  return sites.get(keyOf(kind, className, stack, false));
}

/** Past the cap, new lines share one site of each kind, which has no stack. */
export function siteFor(
  kind: CollectionKind,
  className: string | null,
  stack: string,
  adopted: boolean,
): CreationSite {
  const key = keyOf(kind, className, stack, adopted);
  const known = sites.get(key);
  if (known) return known;
  if ((stack !== "" || className !== null) && isAtCap("sites", sites.size + 10)) {
    return siteFor(kind, null, "", adopted);
  }
  const site = {
    id: sites.size + 1,
    kind,
    className,
    stack: internStack(stack),
    adopted,
    recorded: 0,
    addStack: null,
    latest: undefined,
  };
  sites.set(copyText(key), site);
  return site;
}
