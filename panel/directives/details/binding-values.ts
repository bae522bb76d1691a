import type { BindingDetails } from "../../../core/protocol/directives.ts";
import type { ValueNode } from "../../components/value-nodes.ts";

/** The page's objects behind a binding. An AngularJS scope may have no element. */
export function bindingValues({ element, scope, definition }: BindingDetails): ValueNode[] {
  return Object.entries({ element, scope, definition }).flatMap(([name, value]) =>
    value && value.type !== "undefined" ? [{ name, value }] : [],
  );
}
