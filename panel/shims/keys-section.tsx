import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import { formatCount } from "../../core/findings/wording.ts";
import type { KeyFault, ShimKey } from "../../core/protocol/shims.ts";
import { Section } from "../components/detail-pane.tsx";
import { Pager } from "../components/pager.tsx";
import { PositionLink } from "../components/position-link.tsx";
import { Checkbox } from "../components/toolbar.tsx";
import type { ValueNode } from "../components/value-nodes.ts";
import { ValueTree } from "../components/value-tree.tsx";
import { useLoaded } from "../hooks/use-loaded.ts";
import type { LivePage } from "../store/inspected-page.ts";
import { usePage } from "../store/use-store.ts";
import { formatAge } from "./age.ts";
import type { ShimRow } from "./shim-rows.ts";

const PAGE_SIZE = 50;

/** A removed element needs none: its preview says "detached". */
const BADGES: Record<KeyFault, ValueNode["badge"]> = {
  detached: undefined,
  orphaned: { text: "orphaned", title: "The key was garbage collected, and its value is still in the cache" },
  outliving: { text: "map gone", title: "The map was garbage collected, and its value is still on this key" },
  piled: { text: "piling up", title: "This key carries the values of many maps" },
};

function nodeOf({ key, value, fault, addStack }: ShimKey, position: number): ValueNode {
  const line = { name: String(position), addStack, badge: fault && BADGES[fault] };
  if (!value) return { ...line, value: key };
  const children = [
    { name: "key", value: key },
    { name: "value", value },
  ];
  return { ...line, key, value, children };
}

function KeyNote({ row, isActive }: { row: ShimKey; isActive: boolean }): JSX.Element {
  const page = usePage();
  const frames = page.traces.get(row.addStack, "add")?.frames;
  const age = formatAge(page.state.value.page.now - row.seenAt);
  const wasSeen = row.addStack !== null;
  return (
    <>
      <span class="subtle shim-key-age" title={wasSeen ? "Age" : "Age since Keyhole found it"}>
        {wasSeen ? age : `≥ ${age}`}
      </span>
      <PositionLink position={frames?.find(({ library }) => !library) ?? frames?.[0]} inTable={!isActive} />
    </>
  );
}

function LiveKeys({ row, live }: { row: ShimRow; live: LivePage }): JSX.Element {
  const state = usePage().state.value;
  const [offset, setOffset] = useState(0);
  const [showsAll, setShowsAll] = useState(false);
  const suspected = row.suspected > 0 && !showsAll;
  const { value, error } = useLoaded(
    async () => ({
      offset,
      ...(await live.session.client.call("shimKeys", {
        shim: row.shim.id,
        suspected,
        offset,
        limit: PAGE_SIZE,
      })),
    }),
    [live, suspected],
    useMemo(() => ({}), [offset, state]),
  );
  const nodes = useMemo(
    () => value?.rows.map((key, index) => nodeOf(key, value.offset + index)) ?? [],
    [value],
  );
  const note = (node: ValueNode, isActive: boolean): JSX.Element | undefined => {
    const key = value?.rows[nodes.indexOf(node)];
    return key && <KeyNote row={key} isActive={isActive} />;
  };
  const showAll = (checked: boolean): void => {
    setShowsAll(checked);
    setOffset(0);
  };
  const title = suspected ? "Suspected keys" : "Keys";
  return (
    <Section
      id="shims.keys"
      title={value ? `${title} (${formatCount(value.total)})` : title}
      flush
      actions={
        <>
          <Pager
            noun="keys"
            offset={offset}
            pageSize={PAGE_SIZE}
            total={value?.total ?? 0}
            onChange={setOffset}
          />
          {row.suspected > 0 && <Checkbox label="All keys" checked={showsAll} onChange={showAll} />}
        </>
      }
    >
      {error && <p class="shim-note error-text">{error}</p>}
      {!value && !error && <p class="shim-note subtle">Loading…</p>}
      {value?.rows.length === 0 && (
        <p class="shim-note subtle">
          {offset > 0
            ? "No keys this far. Go back a page."
            : "No keys yet. They appear as the page adds them."}
        </p>
      )}
      {row.shim.partial && (
        <p class="shim-note subtle">It has more keys than Keyhole follows. These are the first.</p>
      )}
      {nodes.length > 0 && (
        <div class="shim-keys">
          <ValueTree key={value?.offset} label={title} nodes={nodes} live={live} note={note} />
        </div>
      )}
    </Section>
  );
}

function SavedKeys({ row }: { row: ShimRow }): JSX.Element {
  const samples = row.shim.uses.flatMap((use) => use.samples);
  return (
    <Section id="shims.keys" title="Keys">
      <p class="subtle">
        Keys are read from the live page.{samples.length > 0 && " These samples were kept:"}
      </p>
      {samples.map((sample, index) => (
        <p key={index} class="code ellipsis">
          {sample}
        </p>
      ))}
    </Section>
  );
}

/** A shim's keys one by one, the suspected ones alone where there are any. */
export function KeysSection({ row }: { row: ShimRow }): JSX.Element {
  const live = usePage().live.value;
  return live ? <LiveKeys row={row} live={live} /> : <SavedKeys row={row} />;
}
