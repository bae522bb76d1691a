import type { AdapterReport, BindingDetails, directiveMethods } from "../../core/protocol/directives.ts";
import type { Handlers } from "../../core/protocol/methods.ts";
import { MAX_PAGE_ROWS } from "../../core/protocol/wire.ts";
import { List } from "../base/containers.ts";
import { min, quietly } from "../base/intrinsics.ts";
import { referent } from "../base/weak-refs.ts";
import { openHandle } from "../values/open-handle.ts";
import { clip } from "../values/preview.ts";
import type { Adapter } from "./adapter.ts";
import { detailBinding, summarizeBinding } from "./binding-details.ts";
import { table } from "./binding-table.ts";
import { firstBindingOn, LOADED, PENDING } from "./bindings.ts";
import { noteInspection } from "./components.ts";
import { adapters } from "./directives.ts";
import { logged } from "./event-log.ts";
import { advanceInspection, changedDirectives, completed } from "./inspection.ts";
import { fillInLeanBindings } from "./lean-bindings.ts";
import { readLog } from "./logged-events.ts";
import { listScripts } from "./scripts.ts";

function reportOf(adapter: Adapter): AdapterReport | undefined {
  const { framework, failure, isWatching } = adapter;
  const trouble = failure ?? quietly(() => adapter.findUnseen?.());
  if (!trouble && !isWatching) return undefined;
  const state = failure ? "failed" : trouble ? "unseen" : "watching";
  return { framework, state, detail: typeof trouble === "string" ? clip(trouble) : "" };
}

export const directiveHandlers: Handlers<typeof directiveMethods> = {
  inspectBindings({ restart }) {
    noteInspection();
    if (restart) quietly(fillInLeanBindings);
    if (!advanceInspection(restart)) return null;
    const reports = adapters.map(reportOf).filter((report): report is AdapterReport => report !== undefined);
    return { inspection: completed, logged, adapters: reports };
  },

  directives: ({ since, from }) => changedDirectives(since, from),

  directiveEvents: ({ from }) => readLog(from),

  bindings({ directive, offset, limit }) {
    const live = table.filter(
      (each) => each.directive.id === directive && each.state === LOADED && !each.isRetired,
    );
    const rows = live.slice(offset, offset + min(limit, MAX_PAGE_ROWS)).map(summarizeBinding);
    return { total: live.length, rows };
  },

  binding({ id }) {
    const binding = table.find((each) => each.id === id);
    return binding ? detailBinding(binding) : null;
  },

  bindingsOf({ handle }) {
    const details = new List<BindingDetails>();
    const element = openHandle(handle);
    let binding = firstBindingOn(element);
    for (; binding && details.length < MAX_PAGE_ROWS; binding = binding.sibling) {
      if (binding.state !== PENDING) details.unshift(detailBinding(binding));
    }
    // A component's element can change, so it is not marked.
    for (const each of table) {
      const isOnIt =
        each.directive.isComponent && each.state !== PENDING && referent(each.element) === element;
      if (isOnIt && details.length < MAX_PAGE_ROWS) details.push(detailBinding(each));
    }
    return details;
  },

  scripts: listScripts,
};
