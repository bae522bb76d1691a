import { code, listPhrase, located } from "../findings/wording.ts";
import type { Position } from "../sources/positions.ts";
import { asRetainer, variableStep } from "./chain.ts";
import { frameAt, pacePhrase, renamed, reworded, type Stage } from "./draft.ts";
import { type NamedVariable, nameVariable } from "./source-names.ts";

interface ClosureChain {
  /** The variables through which a closure keeps an earlier one, in the order of the chain. */
  links: NamedVariable[];
  cargo: NamedVariable | null;
  /** The component that holds the newest closure. */
  component: string | undefined;
}

function lineOf(position: Position | null): number {
  return (position?.original ?? position)?.line ?? 0;
}

function inSourceOrder(links: readonly NamedVariable[]): NamedVariable[] {
  return links.toSorted((a, b) => lineOf(a.position) - lineOf(b.position) || a.name.localeCompare(b.name));
}

/** Closures of one call share their variables, so one that is kept keeps them all, and those may be older closures. */
function wordClosureChain(
  { links, cargo, component }: ClosureChain,
  closure: string,
): { opening: string; evidence: string; remedy: string } {
  const inOrder = inSourceOrder(links);
  const names = listPhrase(inOrder.map(({ name, position }) => located(name, position)));
  const within = links[0]?.within;
  const call = within && within === component ? "render" : "call";
  const carried = cargo ? `, with ${located(cargo.name, cargo.position)}` : "";
  if (links.length === 1) {
    return {
      opening: closure,
      evidence: `keeps the closure before it alive through ${names}${carried}`,
      remedy: `Let go of ${names}, so that the newest closure does not keep all the earlier ones.`,
    };
  }
  const renew = call === "render" ? "Give these the same dependencies" : "Make these anew together";
  const lighten = cargo ? `, or move ${code(cargo.name)} out of the ${call}` : "";
  return {
    opening: `${names}${within ? ` of ${code(within)}` : ""}`,
    evidence: `keep each other's earlier ${call}s alive${carried}`,
    remedy: `A closure kept from an earlier ${call} keeps what any closure of that ${call} uses. ${renew}${lighten}.`,
  };
}

export const readClosureChain: Stage = async (draft, { retention, sources, component }) => {
  if (retention.closureChain.length === 0) return draft;
  const [links, cargo] = await Promise.all([
    Promise.all(retention.closureChain.map((link) => nameVariable(link, sources))),
    retention.kept.cargo && nameVariable(retention.kept.cargo, sources),
  ]);
  const { name, fallbackName, details } = draft.words;
  const closure = located(name ?? fallbackName, draft.created.frames[0]);
  const { evidence, ...words } = wordClosureChain({ links, cargo, component: component?.label }, closure);
  // The closures of one chain grow alike, and go by one name so that they are one finding.
  const first = links.length > 1 ? inSourceOrder(links)[0] : undefined;
  const created = first?.position
    ? { ...draft.created, frames: [frameAt(first.position, first.name)] }
    : draft.created;
  const named = first ? { ...renamed(draft, first.name), created } : draft;
  const further = [...links, cargo ?? []].flat().map((variable) => asRetainer(variableStep(variable)));
  return reworded(named, {
    ...words,
    evidence: `${evidence}: ${pacePhrase(draft)}`,
    details: { retainers: [...(details?.retainers ?? []), ...further] },
  });
};
