// biome-ignore-all lint/a11y/useFocusableInteractive: the container has the focus, and names its active row
// biome-ignore-all lint/a11y/useKeyWithClickEvents: the container handles the keys
import "./panes.css";
import "./value-tree.css";
import type { ComponentChildren, JSX } from "preact";
import { useId, useMemo, useState } from "preact/hooks";
import type { Preview } from "../../core/protocol/values.ts";
import type { LivePage } from "../store/inspected-page.ts";
import { Badge } from "./badge.tsx";
import { indexAfterKey } from "./list-keys.ts";
import { DetachedBadge, PreviewText } from "./preview-text.tsx";
import { useHighlight, ValueActions } from "./value-actions.tsx";
import { isExpandable, type ValueNode } from "./value-nodes.ts";
import { type TreeRow, ValueTreeModel } from "./value-tree-model.ts";

interface ValueTreeProps {
  label: string;
  nodes: readonly ValueNode[];
  /** Null shows the values without a way to act on them. */
  live: LivePage | null;
  /** Something to say at the end of a line. */
  note?(node: ValueNode, isActive: boolean): ComponentChildren;
}

/** The element that a line is about: an entry's key before its value. */
function featured({ key, value }: ValueNode): Preview {
  return key?.type === "element" ? key : value;
}

/** A key and its value shrink separately, so that a long key does not push its value out of sight. */
function Part({ value }: { value: Preview }): JSX.Element {
  return (
    <>
      <span class="value-part code ellipsis" title={value.text}>
        <PreviewText value={{ ...value, detached: false }} />
      </span>
      {value.detached && <DetachedBadge />}
    </>
  );
}

function NodeText({ node: { name, key, value } }: { node: ValueNode }): JSX.Element {
  return (
    <>
      {name && <span class="code token-name">{name}: </span>}
      {key && (
        <>
          <Part value={key} />
          <span class="code subtle value-arrow">{" => "}</span>
        </>
      )}
      <Part value={value} />
    </>
  );
}

/** Page values that unfold as in the Console. Elements are highlighted under the pointer and the arrow keys. */
export function ValueTree({ label, nodes, live, note }: ValueTreeProps): JSX.Element {
  const model = useMemo(() => new ValueTreeModel(live?.session.client), [live?.session]);
  const [activePath, setActivePath] = useState<string | null>(null);
  const highlight = useHighlight(live);
  const id = useId();
  const rows = model.rows(nodes);
  const activeIndex = rows.findIndex(({ path }) => path === activePath);

  const activate = (row: TreeRow): void => {
    if (!row.node) row.loadMore?.();
    else if (isExpandable(row.node)) model.toggle(row.path, row.node);
  };
  const moveTo = (index: number): void => {
    const row = rows[index];
    if (!row) return;
    setActivePath(row.path);
    highlight(row.node && featured(row.node));
    document.getElementById(`${id}-${index}`)?.scrollIntoView({ block: "nearest" });
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.target !== event.currentTarget) return;
    const row = rows[activeIndex];
    const next = indexAfterKey(event.key, activeIndex, rows.length);
    const isOpen = row?.node !== undefined && row.expanded;
    if (next !== null) moveTo(next);
    else if (!row) return;
    else if (event.key === "ArrowRight" && isOpen) moveTo(activeIndex + 1);
    else if (event.key === "ArrowLeft" && !isOpen) moveTo(rows.findIndex(({ path }) => path === row.parent));
    else if (["ArrowRight", "ArrowLeft", "Enter", " "].includes(event.key)) activate(row);
    else return;
    event.preventDefault();
  };

  return (
    <div
      class="value-tree"
      role="tree"
      tabIndex={0}
      aria-label={label}
      aria-activedescendant={activeIndex < 0 ? undefined : `${id}-${activeIndex}`}
      onKeyDown={onKeyDown}
      onMouseLeave={() => highlight(null)}
      onBlur={() => highlight(null)}
    >
      {rows.map((row, index) => (
        <div
          key={row.path}
          id={`${id}-${index}`}
          role="treeitem"
          aria-level={row.level}
          aria-selected={index === activeIndex}
          aria-expanded={row.node && isExpandable(row.node) ? row.expanded : undefined}
          style={{ paddingLeft: `${row.level * 12 - 8}px` }}
          onMouseEnter={() => highlight(row.node && featured(row.node))}
          onClick={() => {
            setActivePath(row.path);
            activate(row);
          }}
        >
          <span class="twisty" />
          {row.node ? (
            <>
              <NodeText node={row.node} />
              {row.node.badge && (
                <Badge tone="info" title={row.node.badge.title}>
                  {row.node.badge.text}
                </Badge>
              )}
              <span class="value-note">{note?.(row.node, index === activeIndex)}</span>
              {live && (
                <ValueActions
                  live={live}
                  value={row.node.value}
                  valueRef={row.node.ref}
                  revealed={featured(row.node)}
                  tabIndex={index === activeIndex ? 0 : -1}
                />
              )}
            </>
          ) : (
            <span class={row.loadMore ? "link" : "subtle ellipsis"}>{row.message}</span>
          )}
        </div>
      ))}
    </div>
  );
}
