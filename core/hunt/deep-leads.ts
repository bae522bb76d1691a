import { MAX_PAGE_ROWS } from "../protocol/wire.ts";
import { whereabouts } from "../rules/site-suspicion.ts";
import type { PageState } from "../session/page-state.ts";
import type { Session } from "../session/session.ts";
import type { Trace } from "../sources/positions.ts";
import type { DeepGrowth, HolderPath } from "./deep-protocol.ts";
import { isHolder, wordGrowth } from "./growth-wording.ts";
import type { Lead } from "./lead.ts";
import type { HuntTarget } from "./target.ts";

type Whereabouts = ReturnType<typeof whereabouts>;

/** A longer variable name is the author's, not a minifier's. */
const LONGEST_MANGLED_NAME = 2;

/** Finds tracked collections by id. Few are needed that are not their site's notable ones, so the rest load on demand. */
function instanceFinder(
  state: PageState,
  session: Session,
): (id: number) => Promise<Whereabouts | undefined> {
  const { sites } = state.collections;
  const notable = new Map(
    sites.flatMap((site) => site.notable.map((each) => [each.id, whereabouts(site, each)])),
  );
  let others: Promise<Map<number, Whereabouts>> | undefined;
  const loadOthers = async (): Promise<Map<number, Whereabouts>> => {
    const found = new Map<number, Whereabouts>();
    for (const site of sites.filter(
      ({ live, notable, history }) => live > notable.length && history.length > 1,
    )) {
      const { rows } = await session.client.call("instances", {
        site: site.id,
        offset: 0,
        limit: MAX_PAGE_ROWS,
      });
      for (const row of rows) found.set(row.id, whereabouts(site, row));
    }
    return found;
  };
  return async (id) => {
    if (notable.has(id)) return notable.get(id);
    others ??= loadOthers();
    return (await others).get(id);
  };
}

/** In a minified bundle, the source at the line that adds knows the variable's real name. */
function unmangled(path: HolderPath | null, created: Trace, grown: Trace): HolderPath | null {
  const real = [created, grown].find(({ name, frames }) => name && frames[0]?.original)?.name;
  if (!path?.variable || !real || path.variable.name.length > LONGEST_MANGLED_NAME) return path;
  if (path.expression === path.variable.name) return { ...path, expression: real, name: real };
  return path.name.startsWith(`${path.variable.name}.`) ? { ...path, name: real } : path;
}

function pathText(path: HolderPath | null): string | null {
  return path && (path.variable ? `${path.expression} (${path.variable.scope})` : path.expression);
}

async function leadFrom(
  growth: DeepGrowth,
  place: number,
  tracked: Whereabouts | undefined,
  { session, resolver }: HuntTarget,
): Promise<Lead> {
  const [created, grown] = await Promise.all([
    session.trace(tracked?.createdStack ?? null, "create"),
    growth.stack ? resolver.resolve(growth.stack, "add") : session.trace(tracked?.grownStack ?? null, "add"),
  ]);
  const { standing, doubtful = false, ...wording } = wordGrowth(growth);
  const path = unmangled(growth.path, created, grown);
  const byPlace = isHolder(growth.shape) || growth.shape === "list";
  const name = byPlace ? (created.name ?? path?.name ?? grown.name) : null;
  const handle = growth.replaced ? undefined : (growth.handle ?? undefined);
  return {
    words: {
      ...wording,
      name: name ?? wording.fallbackName,
      count: growth.sizes.at(-1) ?? 0,
      samples: growth.samples,
      subject: tracked?.subject ?? { handle },
      holdsSites: tracked?.holdsSites,
    },
    created,
    grown,
    sizes: growth.sizes,
    standing,
    path: pathText(path),
    doubtful,
    deep: [{ place, growth }],
    instances: [],
  };
}

/** A rule knows better what to say about a shim's store or dead WeakRefs; the scan adds the path and the line. */
function lendTo(speaker: Lead, lead: Lead): void {
  speaker.deep.push(...lead.deep);
  const isNamed =
    lead.path !== null && lead.words.name?.split(".").at(-1) === speaker.words.name?.split(".").at(-1);
  if (speaker.path === null || isNamed) {
    speaker.path = lead.path;
    speaker.words = { ...speaker.words, subject: { ...lead.words.subject, ...speaker.words.subject } };
  }
  if (speaker.grown.frames.length === 0) speaker.grown = lead.grown;
  if (speaker.words.kind === "shim-orphaned-values" && speaker.words.name?.includes("…")) {
    // The rule knew a private cache only by its mark. The method that fills it is printed with its owner's class.
    const owner = /^([A-Z]\w{2,})\.\w+$/.exec(lead.grown.frames[0]?.functionName ?? "")?.[1];
    const name =
      owner && owner !== "Object" ? lead.words.name?.replace(/^[\w$]+(?=\.)/, owner) : lead.words.name;
    speaker.words = { ...speaker.words, name: name ?? speaker.words.name };
  }
}

/** Joins what the deep scan found with the probe's leads, so that each store or collection is one lead. */
export async function withDeepLeads(
  byProbe: readonly Lead[],
  growths: readonly DeepGrowth[],
  state: PageState,
  target: HuntTarget,
): Promise<Lead[]> {
  const findInstance = instanceFinder(state, target.session);
  const scanned = new Set(growths.map(({ instance }) => instance));
  const isPlainGrowth = ({ words }: Lead): boolean =>
    words.kind === "growing-collection" || words.kind === "detached-elements";
  const leads = byProbe.filter(
    (lead) => !(isPlainGrowth(lead) && scanned.has(lead.words.subject.instance ?? -1)),
  );
  for (const [place, growth] of growths.entries()) {
    // Linked literals that no script of the page can reach are the probe's or a test tool's.
    if (growth.shape === "list" && growth.label === "" && !growth.path) continue;
    const { handle, instance } = growth;
    const lead = await leadFrom(
      growth,
      place,
      instance === null ? undefined : await findInstance(instance),
      target,
    );
    const shim = handle === null ? null : await target.session.client.call("shimOwning", { handle });
    const speakers = leads.filter(({ words: { kind, subject } }) =>
      kind === "dead-weak-refs" ? subject.instance === instance : shim !== null && subject.shim === shim,
    );
    for (const speaker of speakers) lendTo(speaker, lead);
    if (speakers.length === 0) leads.push(lead);
  }
  return leads;
}
