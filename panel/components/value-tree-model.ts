import { signal } from "@preact/signals";
import { messageOf } from "../../core/error-message.ts";
import type { ProbeClient } from "../../core/protocol/probe-client.ts";
import { CHILD_PAGE_SIZE, describeRemaining, loadChildren, type ValueNode } from "./value-nodes.ts";

interface Branch {
  nodes: ValueNode[];
  pagesLoaded: number;
  remaining: number;
  /** Stands after the nodes: "Loading…", or why they could not be had. */
  message: string | null;
}

export type TreeRow = { path: string; parent: string | null; level: number } & (
  | { node: ValueNode; expanded: boolean }
  | { node?: undefined; message: string; loadMore?(): void }
);

/** Which values are unfolded, and what was read of them at that moment, as in the Console. */
export class ValueTreeModel {
  readonly #branches = signal<ReadonlyMap<string, Branch>>(new Map());
  readonly #client: ProbeClient | undefined;

  constructor(client: ProbeClient | undefined) {
    this.#client = client;
  }

  rows(nodes: readonly ValueNode[], parent: string | null = null, level = 1): TreeRow[] {
    const seen = new Set<string>();
    return nodes.flatMap((node, index): TreeRow[] => {
      // With the handles in it, a path folds up when another object takes its place.
      let path = `${parent ?? ""}/${JSON.stringify([node.name, node.key?.handle, node.value.handle])}`;
      if (seen.has(path)) path += index;
      seen.add(path);
      const branch = this.#branches.value.get(path);
      const row: TreeRow = { path, parent, level, node, expanded: branch !== undefined };
      if (!branch) return [row];
      const children = this.rows(node.children ?? branch.nodes, path, level + 1);
      const last = { path: `${path}/last`, parent: path, level: level + 1 };
      if (branch.message !== null) children.push({ ...last, message: branch.message });
      else if (branch.remaining > 0) {
        const loadMore = (): void => void this.#load(path, node, branch);
        children.push({ ...last, message: describeRemaining(branch.remaining), loadMore });
      }
      return [row, ...children];
    });
  }

  toggle(path: string, node: ValueNode): void {
    const branches = this.#branches.value;
    const empty: Branch = { nodes: [], pagesLoaded: 0, remaining: 0, message: null };
    if (branches.has(path)) {
      this.#branches.value = new Map([...branches].filter(([other]) => !`${other}/`.startsWith(`${path}/`)));
    } else if (node.children) this.#set(path, empty);
    else void this.#load(path, node, empty);
  }

  #set(path: string, branch: Branch): void {
    this.#branches.value = new Map(this.#branches.value).set(path, branch);
  }

  async #load(path: string, { value }: ValueNode, before: Branch): Promise<void> {
    if (!this.#client) return this.#set(path, { ...before, message: "The page is no longer there to ask." });
    const loading = { ...before, message: "Loading…" };
    this.#set(path, loading);
    const after = await loadChildren(this.#client, value, before.pagesLoaded * CHILD_PAGE_SIZE).then(
      ({ nodes, remaining }): Branch => ({
        nodes: [...before.nodes, ...nodes],
        pagesLoaded: before.pagesLoaded + 1,
        remaining,
        message: before.nodes.length + nodes.length === 0 ? "Nothing to list" : null,
      }),
      (error): Branch => ({ ...before, message: messageOf(error) }),
    );
    if (this.#branches.value.get(path) === loading) this.#set(path, after);
  }
}
