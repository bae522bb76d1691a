import type { AdapterStatus, DirectiveSummary, LoggedEvent } from "../protocol/directives.ts";
import type { Finished, ProbeClient } from "../protocol/probe-client.ts";
import { CAPS } from "../protocol/wire.ts";
import { wordStatus } from "./directives-status.ts";

export interface DirectiveEvent extends LoggedEvent {
  /** Its place among all events of the page, in the order in which their callbacks began. */
  number: number;
}

export interface DirectivesState {
  /** The cursors: the number of the last inspection, and of the next event. */
  inspection: number;
  nextEvent: number;
  adapters: readonly AdapterStatus[];
  /** By rising id. */
  directives: readonly DirectiveSummary[];
  /** Oldest first. The array, and each event in it, stays the same object until it changes. */
  events: readonly DirectiveEvent[];
  /** Events that are not in `events`: the probe's log overran between two pulls, this one is full, or none is read. */
  dropped: number;
}

export const MAX_EVENTS = 100_000;

export const NO_DIRECTIVES: DirectivesState = {
  inspection: 0,
  nextEvent: 0,
  adapters: [],
  directives: [],
  events: [],
  dropped: 0,
};

async function pullSummaries(
  client: ProbeClient,
  previous: DirectivesState,
): Promise<readonly DirectiveSummary[]> {
  const changed: DirectiveSummary[] = [];
  for (let from = 0; from < CAPS.directives; ) {
    const batch = await client.call("directives", { since: previous.inspection, from });
    const last = batch.at(-1);
    if (!last || last.id < from) break;
    changed.push(...batch);
    from = last.id + 1;
  }
  if (changed.length === 0) return previous.directives;
  const byId = new Map([...previous.directives, ...changed].map((directive) => [directive.id, directive]));
  return [...byId.values()].sort((a, b) => a.id - b.id).slice(0, CAPS.directives);
}

/** Reads no more than the probe's log can hold, so that a page that logs without end cannot hold up a pull. */
async function pullEvents(client: ProbeClient, from: number, logged: number): Promise<DirectiveEvent[]> {
  const events: DirectiveEvent[] = [];
  for (let next = from; next < logged && events.length < CAPS.directiveEvents; ) {
    const { first, rows } = await client.call("directiveEvents", { from: next });
    if (rows.length === 0 || first < next) break;
    events.push(...rows.map((row, index) => ({ ...row, number: first + index })));
    next = first + rows.length;
  }
  return events;
}

export async function pullDirectives(
  client: ProbeClient,
  previous: DirectivesState,
  { inspection, logged, adapters: reports }: Finished<"inspectBindings">,
  withEvents: boolean,
): Promise<DirectivesState> {
  if (reports.length === 0) return previous;
  const adapters = reports.map(wordStatus);
  const directives = await pullSummaries(client, previous);
  if (!withEvents)
    return { inspection, nextEvent: logged, adapters, directives, events: [], dropped: logged };
  const fresh = await pullEvents(client, previous.nextEvent, logged);
  const last = fresh.at(-1);
  if (!last) return { ...previous, inspection, adapters, directives };
  const events = previous.events
    .slice(Math.max(0, previous.events.length + fresh.length - MAX_EVENTS))
    .concat(fresh);
  const nextEvent = last.number + 1;
  return { inspection, nextEvent, adapters, directives, events, dropped: nextEvent - events.length };
}
