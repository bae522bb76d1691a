import { plural } from "../../core/findings/wording.ts";
import type { Entry } from "../../core/protocol/collections.ts";
import type { StackId } from "../../core/protocol/fields.ts";
import type { ProbeClient } from "../../core/protocol/probe-client.ts";
import type { CollectionRef, Preview, Property, ValueRef } from "../../core/protocol/values.ts";

/** One line of a value tree. */
export interface ValueNode {
  /** Unique among its siblings: a property's name, or an entry's position. */
  name: string;
  value: Preview;
  /** For a Map's entry, which reads `key => value`. */
  key?: Preview;
  /** How to find a primitive again, to store it. Objects are found by their handle. */
  ref?: ValueRef;
  /** Given children take the place of the value's own properties. */
  children?: ValueNode[];
  badge?: { text: string; title: string };
  addStack?: StackId;
}

export interface NodePage {
  nodes: ValueNode[];
  /** Entries or properties that come after these. */
  remaining: number;
}

export const CHILD_PAGE_SIZE = 100;

export function entryNodes(collection: CollectionRef, offset: number, rows: readonly Entry[]): ValueNode[] {
  return rows.map(({ key, value, addStack }, index) => {
    const entry = offset + index;
    const part = (name: "key" | "value", preview: Preview): ValueNode => ({
      name,
      value: preview,
      ref: { collection, entry, part: name },
    });
    if (!value) return { ...part("key", key), name: String(entry), addStack };
    const children = [part("key", key), part("value", value)];
    return { ...part("value", value), name: String(entry), key, children, addStack };
  });
}

function propertyNodes(owner: number | undefined, offset: number, rows: readonly Property[]): ValueNode[] {
  return rows.map(({ name, value }, index) => ({
    name,
    value,
    ref: owner === undefined || value.type === "accessor" ? undefined : { owner, property: offset + index },
  }));
}

/** A collection's own properties. `map[key] = value` makes one by mistake, so each says that it is no entry. */
export function nonEntryNodes(self: Preview, rows: readonly Property[]): ValueNode[] {
  const badge = {
    text: "not an entry",
    title: "A property of the collection: size, get() and has() ignore it",
  };
  return propertyNodes(self.handle, 0, rows).map((node) => ({ ...node, name: `.${node.name}`, badge }));
}

export function isExpandable({ children, value }: ValueNode): boolean {
  return children !== undefined || value.handle !== undefined;
}

export async function loadChildren(client: ProbeClient, value: Preview, offset: number): Promise<NodePage> {
  const { handle } = value;
  if (handle === undefined) return { nodes: [], remaining: 0 };
  const range = { offset, limit: CHILD_PAGE_SIZE };
  if (value.type !== "collection") {
    const { total, rows } = await client.finish("properties", { handle, ...range });
    return { nodes: propertyNodes(handle, offset, rows), remaining: total - offset - rows.length };
  }
  const { self, total, rows, properties } = await client.finish("entries", {
    collection: { handle },
    ...range,
  });
  return {
    nodes: [
      ...(offset === 0 ? nonEntryNodes(self, properties) : []),
      ...entryNodes({ handle }, offset, rows),
    ],
    remaining: rows.length < CHILD_PAGE_SIZE ? 0 : total - offset - rows.length,
  };
}

export function describeRemaining(remaining: number): string {
  return `Show more (${plural(remaining, "item")} left)`;
}
