import * as v from "valibot";
import { count, id, listOf, method, type NoParams, time } from "./fields.ts";
import { CAPS, type CapName, MAX_PAGE_ROWS, MAX_STACK_CHARACTERS, NATIVE_KINDS } from "./wire.ts";

const capNames = Object.keys(CAPS) as CapName[];

export const PageInfo = v.object({
  /** As the page states it: fit to show, never to fetch or to trust. */
  url: v.pipe(v.string(), v.maxLength(2_100)),
  /** Wall-clock time of the page's time origin. */
  timeOrigin: time,
  now: time,
  /** How many full garbage collections the probe has seen. */
  gcEpoch: count,
  /** Constructors hidden by legacy mode. */
  hidden: listOf(v.picklist(NATIVE_KINDS), NATIVE_KINDS.length),
  capsReached: listOf(v.picklist(capNames), capNames.length),
  stackCount: count,
  /** Of how many entries it knows the adding line. */
  originCount: v.optional(count),
  /** The instance for which "Break on add" is armed. */
  breakOn: v.optional(id),
});
export type PageInfo = v.InferOutput<typeof PageInfo>;

export interface Request {
  method: string;
  params: object;
}

const MOST_IN_TURN = 10;

export const batchMethods = {
  /** The replies to as many of the requests as fit in a slice. Only the last may be null, for "ask again". */
  inTurn: method<{ requests: Request[] }>()(listOf(v.unknown(), MOST_IN_TURN)),
};

export const pageMethods = {
  page: method<NoParams>()(PageInfo),
  /** The entries of the `StackTable` from index `from` on. */
  stacks: method<{ from: number }>()(
    listOf(v.pipe(v.string(), v.maxLength(MAX_STACK_CHARACTERS)), MAX_PAGE_ROWS),
  ),
  /** Invites a full collection without any permission; `gcEpoch` rises if one follows. */
  inviteGc: method<NoParams>()(v.null()),
};
